# `make` builds build/trias. README.md lists the other targets.

VERSION := $(shell sed -n 's/.*TRIAS_VERSION "\(.*\)"/\1/p' src/cli/usage.h)
BUILD   ?= build
GEN     := build/generated
EMBEDDED  := $(patsubst src/share/%,$(GEN)/embedded/%.h,$(wildcard src/share/*))
GENERATED := $(GEN)/bounds.c $(GEN)/lexer.c $(GEN)/parser.c $(GEN)/table.c $(EMBEDDED)

# Link-time optimisation, where the toolchain has it. The probe runs once, and only when needed.
LTO = $(eval LTO := $(shell echo 'int main(void){}' | \
          $(CC) -flto=auto -xc - -o /dev/null 2>/dev/null && echo -flto=auto))$(LTO)
# The compiler for the programs that run during the build.
CC_FOR_BUILD ?= $(CC)
include src/make/profile.mk
CFLAGS ?= -O3 $(LTO) $(PROFILE_FLAGS)
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -Isrc -I$(GEN)

REFERENCE := build/man/trias-instructions.7
# Marks a release tarball, which brings the generated files and so needs neither re2c nor Bison.
SHIPPED   := $(GEN)/shipped

ALL_SOURCES := $(wildcard src/*/*.c src/*/*/*.c)
GENERATOR   := $(wildcard src/isa/generator/*.c)
SOURCES     := $(filter-out $(GENERATOR) src/tools/reference.c,$(ALL_SOURCES))
OBJECTS     := $(patsubst %.c,$(BUILD)/objects/%.o,$(SOURCES) $(filter %.c,$(GENERATED)))

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all setup demo clean

all: $(BUILD)/trias $(REFERENCE)

# Installs what the other goals on the command line need, before any of them starts.
setup:
	@sh .ci/setup $(filter-out setup,$(MAKECMDGOALS))
AFTER_SETUP := $(filter setup,$(MAKECMDGOALS))

demo: $(BUILD)/trias
	$(BUILD)/trias -m msx examples/serial.asm -o build/serial.bin -t msx,zbk -l -

$(BUILD)/trias: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/objects/%.o: %.c $(PROFILE) | $(GEN)/parser.c $(EMBEDDED) $(AFTER_SETUP)
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(GEN)/lexer.c: RE2C_FLAGS := --conditions
$(GEN)/bounds.c: RE2C_FLAGS := -Wno-match-empty-string
$(GEN)/lexer.c $(GEN)/bounds.c: $(GEN)/%.c: grammar/%.re grammar/characters.re | $(AFTER_SETUP)
	@mkdir -p $(@D)
	re2c -W -Werror $(RE2C_FLAGS) --bit-vectors --no-generation-date -o $@ $<

$(GEN)/parser.c: grammar/parser.y | $(AFTER_SETUP)
	@mkdir -p $(@D)
	bison -Wall -Werror -d -o $@ $<

# `#include "embedded/listing.css.h"` gives src/share/listing.css as the string `listing_css`.
$(EMBEDDED): $(GEN)/embedded/%.h: src/share/%
	@mkdir -p $(@D)
	@{ echo 'static const char $(subst -,_,$(subst .,_,$*))[] = {'; \
	   od -An -v -tx1 $< | sed "s/[0-9a-f][0-9a-f]/'\\\\x&',/g"; echo '0};'; } > $@

BASICS := $(wildcard src/base/*.[ch] src/isa/*.h) src/isa/cpu.c src/isa/register.c

$(GEN)/table.c: src/isa/table.txt $(GENERATOR) src/isa/generator/model.h $(BASICS) | $(AFTER_SETUP)
	@mkdir -p $(@D)
	$(CC_FOR_BUILD) $(LANGUAGE) -o $(GEN)/make-table $(filter %.c,$^)
	$(GEN)/make-table < $< > $@

$(REFERENCE): man/trias-instructions.7.in src/tools/reference.c src/tools/describe.c \
              src/isa/spell.c src/isa/code.c $(GEN)/table.c $(BASICS)
	@mkdir -p $(@D)
	$(CC_FOR_BUILD) $(LANGUAGE) -o $(GEN)/make-reference $(filter %.c,$^)
	$(GEN)/make-reference < $< > $@

clean:
	rm -rf $(if $(wildcard $(SHIPPED)),$(filter-out $(GEN) build/man,$(wildcard build/*)),build)

include src/make/install.mk tests/tests.mk
-include $(OBJECTS:.o=.d)
