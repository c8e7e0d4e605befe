# The sources and the manual page that the build writes. Included by the Makefile.

EMBEDDED  := $(patsubst src/share/%,$(GEN)/embedded/%.h,$(wildcard src/share/*))
GENERATED := $(GEN)/bounds.c $(GEN)/lexer.c $(GEN)/parser.c $(GEN)/table.c $(GEN)/interpreter.c \
             $(EMBEDDED)
REFERENCE := build/man/trias-instructions.7
# Marks a release tarball, which brings all these and so needs neither re2c nor Bison.
SHIPPED   := $(GEN)/shipped

GENERATOR := $(wildcard src/isa/generator/*.c)

$(GEN)/lexer.c: RE2C_FLAGS := --conditions
$(GEN)/lexer.c: grammar/asxxxx.re grammar/sjasmplus.re
$(GEN)/bounds.c: RE2C_FLAGS := -Wno-match-empty-string
$(GEN)/lexer.c $(GEN)/bounds.c: $(GEN)/%.c: grammar/%.re grammar/characters.re | $(AFTER_SETUP)
	@$(call say,generate,$@)
	mkdir -p $(@D)
	re2c -W -Werror $(RE2C_FLAGS) --bit-vectors --no-generation-date -o $@ $<

$(GEN)/parser.c: grammar/parser.y | $(AFTER_SETUP)
	@$(call say,generate,$@)
	mkdir -p $(@D)
	bison -Wall -Werror -d -o $@ $<

# `#include "embedded/listing.css.h"` gives src/share/listing.css as the string `listing_css`.
$(EMBEDDED): $(GEN)/embedded/%.h: src/share/%
	mkdir -p $(@D)
	{ echo 'static const char $(subst -,_,$(subst .,_,$*))[] = {'; \
	   od -An -v -tx1 $< | sed "s/[0-9a-f][0-9a-f]/'\\\\x&',/g"; echo '0};'; } > $@

BUILD_LIBS = $(call libraries_of,$(CC_FOR_BUILD))
BASICS := $(call only_for,posix,$(wildcard src/base/*.[ch])) \
          $(wildcard src/isa/*.h) src/isa/cpu.c src/isa/register.c

$(GEN)/table.c: src/isa/table.txt $(GENERATOR) $(wildcard src/isa/generator/*.h) $(BASICS) \
                | $(AFTER_SETUP)
	@$(call say,generate,$@)
	mkdir -p $(@D)
	$(CC_FOR_BUILD) $(LANGUAGE) -o $(GEN)/make-table $(filter %.c,$^) $(BUILD_LIBS)
	$(GEN)/make-table < $< > $@

$(GEN)/interpreter.c: src/isa/table.txt $(GEN)/table.c
	@$(call say,generate,$@)
	$(GEN)/make-table interpreter < $< > $@

$(REFERENCE): man/trias-instructions.7.in src/make/programs/reference.c src/tools/describe.c \
              src/isa/spell.c src/isa/code.c $(GEN)/table.c $(BASICS)
	@$(call say,generate,$@)
	mkdir -p $(@D)
	$(CC_FOR_BUILD) $(LANGUAGE) -o $(GEN)/make-reference $(filter %.c,$^) $(BUILD_LIBS)
	$(GEN)/make-reference < $< > $@
