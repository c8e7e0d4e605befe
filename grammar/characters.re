/*!re2c
// What the characters of decoded text are (see source/character.h), for both scanners.
// Every line ends in LF, which no rule runs past, so there are no bounds to check.
re2c:api:style = free-form;
re2c:yyfill:enable = 0;
re2c:sentinel = 10;
re2c:define:YYCTYPE = "unsigned char";
re2c:yych:conversion = 1;
re2c:define:YYCURSOR = cursor;
re2c:define:YYMARKER = marker;

saved      = ([\xF8-\xFB] [\x80-\xBF])*;
not_ascii  = [\xC0-\xF7\xFC-\xFF] [\x80-\xBF]+ saved;
// Unicode's spaces, and the byte-order mark of a file that was appended to another.
wide_space = "\xC2\xA0" | "\xE2\x80" [\x80-\x8B\xAF] | "\xE2\x81" [\x9F\xA0] | "\xE3\x80\x80"
           | "\xEF\xBB\xBF";
blank      = [ \t\v\f\r] | wide_space saved;
// Word processors turn the tick of af' into a quotation mark, a prime or an accent.
tick       = ['] | ("\xE2\x80" [\x98\x99\xB2] | "\xC2\xB4") saved;

in_word    = [A-Za-z0-9_.@?$];
word       = [A-Za-z_.@?$] in_word*;
digit      = [0-9];
hex        = [0-9A-Fa-f];
af_tick    = "."? 'af' tick;
*/
