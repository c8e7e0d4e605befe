TRIAS ?= trias

main.com: main.asm
	$(TRIAS) $< -o $@ -M main.d

# trias lists the included files there.
-include main.d
