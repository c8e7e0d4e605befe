# Profile-guided optimisation, which is worth a fifth of the run time. Included by the Makefile.
#
# With GCC, and unless CFLAGS is given or the build is for another machine, trias is built twice:
# first with counters, to assemble one training source and run another. It is trained again when the
# compiler changes, or a source is added, moved or removed. A mere edit costs no second training: the
# functions that it changes are compiled without counts, and the build says so.

ifeq ($(origin CFLAGS) $(CC),undefined $(CC_FOR_BUILD))
# The flags that use the counts; empty if this compiler cannot be trained. Only -w hushes GCC about
# stale counts, and warnings are the business of `make typecheck`.
PROFILE := $(BUILD)/profile-flags
PROFILE_FLAGS = $(shell cat $(PROFILE))
# Fixed addresses spare each start the relocating of the tables, a tenth of a small run.
FIXED      := -fno-pie -no-pie
# The parameter keeps together all the code that the training ran, so a start touches fewer pages.
USE_COUNTS := -fprofile-use -fprofile-partial-training --param=hot-bb-count-ws-permille=1000 \
              -Wno-missing-profile -Wno-coverage-mismatch
TRAINING   := src/make/programs/training.awk
RUNNING    := src/make/programs/running.asm

MENTION_OLD_COUNTS = [ -z "$(PROFILE_FLAGS)" ] || \
    [ -z "$$(find $(SOURCES) grammar -type f -newer $(PROFILE))" ] || \
    $(call say,note,edited code is untrained; a build after `make clean` has full speed)

$(BUILD)/profile-subject: FORCE | $(AFTER_SETUP)
	@$(call record,$(COMPILER) $(CPPFLAGS) $(abspath $(BUILD)) $(SOURCES))

$(PROFILE): $(BUILD)/profile-subject $(TRAINING) $(RUNNING) | $(GENERATED)
	@echo 'int main(void){}' | \
	    $(CC) -Werror -fprofile-generate $(USE_COUNTS) $(FIXED) -xc - -o $@-probe 2>/dev/null || rm -f $@-probe
	@if [ -f $@-probe ]; then $(MAKE) train; fi
	@if [ -f $@-probe ]; then echo '$(USE_COUNTS) $(FIXED) -w'; fi > $@

# GCC knows a function's counts by the path of its object, so both builds must use the same folder.
.PHONY: train
train:
	@$(call say,train,a first build with counters; this takes a while)
	rm -f $(OBJECTS) $(OBJECTS:.o=.gcda)
	$(MAKE) $(if $(filter 1,$(V)),,-s) $(BUILD)/trias CFLAGS='-O3 $(LTO) $(FIXED) -fprofile-generate'
	awk -f $(TRAINING) > $(BUILD)/training.asm
	for options in '' '' '' '-l $(BUILD)/training.lst -t z80,r800'; do \
	    $(BUILD)/trias $(BUILD)/training.asm -o $(BUILD)/training.bin $$options >/dev/null || exit 1; \
	done
	awk -v CONSTANTS=20000 -f $(TRAINING) > $(BUILD)/training.asm
	$(BUILD)/trias -n $(BUILD)/training.asm >/dev/null
	$(BUILD)/trias --run $(RUNNING) >/dev/null
	$(BUILD)/trias --run $(RUNNING) -l $(BUILD)/training.lst >/dev/null
	rm -f $(BUILD)/trias $(OBJECTS)
endif
