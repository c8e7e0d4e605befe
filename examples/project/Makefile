TRIAS ?= trias

main.com: main.asm
	$(TRIAS) $< -o $@ -M main.d

# Runs the program, and fails if an "expect" does.
.PHONY: check
check:
	$(TRIAS) --run main.asm

# trias lists the included files there.
-include main.d
