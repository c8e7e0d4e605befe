TRIAS ?= trias
SDCC ?= sdcc

main.ihx: main.rel serial.rel
	$(SDCC) -mz80 -o $@ main.rel serial.rel

main.rel: main.c
	$(SDCC) -mz80 -c -o $@ main.c

serial.rel: serial.asm
	$(TRIAS) -m z80 --clock 4MHz -f rel -o $@ serial.asm
