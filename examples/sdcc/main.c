// Sends a line through the timed routine of serial.asm. SDCC 4.2 and later pass a char in A.
extern void send(char byte);
extern unsigned sent;

// serial.asm reads it for every byte.
unsigned char port = 0x80;

void main(void) {
    for (const char *text = "Hello from C"; *text; text++)
        send(*text);
    send('A' + sent);
}
