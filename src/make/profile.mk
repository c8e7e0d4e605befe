# Profile-guided optimisation, which is worth a fifth of the run time. Included by the Makefile.
#
# With GCC, and unless CFLAGS is given or the build is for another machine, trias is built twice:
# first with counters, to assemble a training source. The counts are made once, so an edit costs no
# second training; a function that has changed since is compiled without them until `make clean`.

ifeq ($(origin CFLAGS) $(CC),undefined $(CC_FOR_BUILD))
# The flags that use the counts; empty if this compiler cannot be trained. Only -w hushes GCC about
# stale counts, and warnings are the business of `make typecheck`.
PROFILE := $(BUILD)/profile-flags
PROFILE_FLAGS = $(shell cat $(PROFILE))
# Fixed addresses spare each start the relocating of the tables, a tenth of a small run.
FIXED      := -fno-pie -no-pie
USE_COUNTS := -fprofile-use -fprofile-partial-training -Wno-missing-profile -Wno-coverage-mismatch

$(PROFILE): | $(GENERATED)
	@mkdir -p $(@D)
	@echo 'int main(void){}' | \
	    $(CC) -Werror -fprofile-generate $(USE_COUNTS) $(FIXED) -xc - -o $@-probe 2>/dev/null || rm -f $@-probe
	@if [ -f $@-probe ]; then $(MAKE) --no-print-directory train; fi
	@if [ -f $@-probe ]; then echo '$(USE_COUNTS) $(FIXED) -w'; fi > $@

# GCC knows a function's counts by the path of its object, so both builds must use the same folder.
.PHONY: train
train:
	rm -f $(OBJECTS) $(OBJECTS:.o=.gcda)
	$(MAKE) $(BUILD)/trias CFLAGS='-O3 $(LTO) $(FIXED) -fprofile-generate'
	awk -f src/make/training.awk > $(BUILD)/training.asm
	for options in '' '' '' '-l $(BUILD)/training.lst -t z80,r800'; do \
	    $(BUILD)/trias -n $(BUILD)/training.asm $$options || exit 1; \
	done
	rm -f $(BUILD)/trias $(OBJECTS)
endif
