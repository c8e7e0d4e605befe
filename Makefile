# `make` builds build/trias. README.md lists the other targets.

VERSION := $(shell sed -n 's/.*TRIAS_VERSION "\(.*\)"/\1/p' src/cli/usage.h)
BUILD   ?= build
GEN     := build/generated

PREFIX  ?= /usr/local
# Link-time optimisation is worth a tenth of the run time, but not every toolchain has it.
LTO     := $(shell echo 'int main(void){}' | $(CC) -flto=auto -xc - -o /dev/null 2>/dev/null && echo -flto=auto)
CFLAGS  ?= -O3 $(LTO)
# The compiler for the programs that run during the build.
CC_FOR_BUILD ?= $(CC)
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -Isrc -I$(GEN)

# A release tarball brings the generated files, so it needs neither re2c nor Bison.
GENERATED := $(GEN)/lexer.c $(GEN)/parser.c $(GEN)/table.c
REFERENCE := build/man/trias-instructions.7

GENERATOR_SOURCES := $(wildcard src/isa/generator/*.c)
SOURCES := $(filter-out $(GENERATOR_SOURCES) src/tools/reference.c,$(wildcard src/*/*.c src/*/*/*.c))
OBJECTS := $(patsubst %.c,$(BUILD)/objects/%.o,$(SOURCES) $(GENERATED))
LIBRARY := $(filter-out %/main.o,$(OBJECTS))

.DELETE_ON_ERROR:
.PHONY: all clean demo

all: $(BUILD)/trias $(REFERENCE)

$(BUILD)/trias: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/objects/%.o: %.c | $(GEN)/parser.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(GEN)/lexer.c: grammar/lexer.re
	@mkdir -p $(@D)
	re2c -W -Werror --conditions --bit-vectors --no-generation-date -o $@ $<

$(GEN)/parser.c: grammar/parser.y
	@mkdir -p $(@D)
	bison -Wall -Werror --header=$(GEN)/parser.h -o $@ $<

BASICS := $(wildcard src/base/*.c) src/isa/cpu.c src/isa/register.c
BASIC_HEADERS := $(wildcard src/base/*.h src/isa/*.h src/isa/generator/*.h)

$(GEN)/table.c: src/isa/table.txt $(GENERATOR_SOURCES) $(BASICS) $(BASIC_HEADERS)
	@mkdir -p $(@D)
	$(CC_FOR_BUILD) $(LANGUAGE) -o $(GEN)/make-table $(filter %.c,$^)
	$(GEN)/make-table < $< > $@

$(REFERENCE): man/trias-instructions.7.in src/tools/reference.c src/tools/describe.c \
              src/isa/spell.c src/isa/code.c $(GEN)/table.c $(BASICS)
	@mkdir -p $(@D)
	$(CC_FOR_BUILD) $(LANGUAGE) -o $(GEN)/make-reference $(filter %.c,$^)
	$(GEN)/make-reference < $< > $@

clean:
	rm -rf build

-include $(OBJECTS:.o=.d)
