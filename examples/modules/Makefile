TRIAS ?= trias
MODULES = main.asm multiply.asm print.asm
LINK = $(TRIAS) --link --cpu z80 --section code=100h $(MODULES)

# There are no objects: one command reads all the modules.
main.com: $(MODULES)
	$(LINK) -o $@ --map main.map -M main.d

.PHONY: check
check:
	$(LINK) --run

# trias lists the included files there.
-include main.d
