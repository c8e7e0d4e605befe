# `make` builds build/trias. README.md lists the other targets, whose rules are in src/make.

VERSION  := $(shell sed -n 's/.*TRIAS_VERSION "\(.*\)"/\1/p' src/cli/usage.h)
BUILD    ?= build
GEN      := build/generated
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -Isrc -I$(GEN)
# The compiler for the programs that run during the build.
CC_FOR_BUILD ?= $(CC)
AFTER_SETUP  := $(filter setup,$(MAKECMDGOALS))

# What a compiler compiles for decides the files src/base/system_*, and the libraries.
targets = $(findstring $2,$(shell $1 -dumpmachine 2>/dev/null))
SYSTEM := $(if $(call targets,$(CC),mingw),windows,posix)
EXE    := $(if $(filter windows,$(SYSTEM)),.exe)
# Before glibc 2.34, dlopen and timer_create had libraries of their own. On macOS, iconv has one.
libraries_of = $(if $(call targets,$1,linux),-ldl -lrt)$(if $(call targets,$1,darwin),-liconv)
# $(call only_for,SYSTEM,FILES) leaves out those of the other system.
only_for = $(filter-out src/base/system_$(filter-out $1,posix windows)%,$2)

include src/make/steps.mk src/make/generate.mk

ALL_SOURCES := $(sort $(wildcard src/*/*.c src/*/*/*.c))
SERVER      := $(wildcard src/server/*.c src/cli/server_*.c)
SOURCES     := $(filter-out $(GENERATOR) $(SERVER) src/make/%,$(call only_for,$(SYSTEM),$(ALL_SOURCES)))
OBJECTS     := $(patsubst %.c,$(BUILD)/objects/%.o,$(SOURCES) $(filter %.c,$(GENERATED)))
LIBRARY     := $(filter-out %/main.o,$(OBJECTS))
COMPILER     = $(CC) $(shell $(CC) --version 2>/dev/null | sed q)

# Link-time optimisation, where the toolchain has it. The probe runs once, and only when needed.
LTO = $(eval LTO := $(shell echo 'int main(void){}' | \
          $(CC) -flto=auto -xc - -o /dev/null 2>/dev/null && echo -flto=auto))$(LTO)
LDLIBS ?= $(call libraries_of,$(CC))
include src/make/profile.mk
CFLAGS ?= -O3 $(LTO) $(PROFILE_FLAGS)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all setup demo clean

all: $(BUILD)/trias$(EXE) $(REFERENCE)

# Installs what the other goals on the command line need, before any of them starts.
setup:
	sh .ci/setup $(filter-out setup,$(MAKECMDGOALS))

demo: $(BUILD)/trias
	@$(call say,run,$(DEMO))
	$(DEMO)
demo: private DEMO = $(BUILD)/trias -m msx examples/serial.asm -o build/serial.bin -t msx,zbk -l -

$(BUILD)/trias$(EXE): $(OBJECTS)
	@$(call say,link,$@)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)
	@$(MENTION_OLD_COUNTS)

# Another compiler or other flags rebuild every object, and that counts as one step.
SETTINGS := $(BUILD)/settings
$(SETTINGS): FORCE $(PROFILE) | $(GENERATED) $(AFTER_SETUP)
	@$(call record,$(COMPILER) $(LANGUAGE) $(SYSTEM_FLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(LDLIBS),\
	    $(call say,compile,everything with $(CC)))

# The interpreter is reached only through pointers, so optimising it again at each link gains nothing.
$(BUILD)/objects/$(GEN)/interpreter.o: private AFTER_CFLAGS = $(if $(filter -flto%,$(CFLAGS)),-fno-lto)

$(BUILD)/objects/%.o: %.c $(SETTINGS) $(PROFILE)
	@$(if $(filter $(SETTINGS),$?),,$(call say,compile,$<))
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(CPPFLAGS) $(strip $(SYSTEM_FLAGS) $(CFLAGS) $(AFTER_CFLAGS)) -MMD -MP -c -o $@ $<

clean:
	rm -rf $(if $(wildcard $(SHIPPED)),$(filter-out $(GEN) build/man,$(wildcard build/*)),build)

include src/make/server.mk src/make/install.mk src/make/windows.mk tests/tests.mk
-include $(OBJECTS:.o=.d)
