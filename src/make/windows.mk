# The zip for Windows, cross-built with mingw-w64. Included by the Makefile.

WINDOWS_CC     ?= x86_64-w64-mingw32-gcc
WINDOWS_CFLAGS ?= -O3 -flto=auto -s
WINDOWS_ZIP    := build/trias-$(VERSION)-windows.zip

# C99's printf and localtime_r; bit-fields packed as elsewhere; and, for want of __SEH__, a longjmp
# that does not unwind the stack, which it could not do from a Ticker.
WINDOWS_FLAGS := -D__USE_MINGW_ANSI_STDIO=1 -D_POSIX_THREAD_SAFE_FUNCTIONS -mno-ms-bitfields -U__SEH__

# The libraries are Windows's own. The program starts at wmain, with the 8 MiB of stack that the
# limits on nesting count on.
ifeq ($(SYSTEM),windows)
SYSTEM_FLAGS    := $(WINDOWS_FLAGS)
override LDLIBS += -static -municode -Wl,--stack,8388608
endif

MAKE_FOR_WINDOWS = $(MAKE) CC=$(WINDOWS_CC) CC_FOR_BUILD=$(call quoted,$(CC_FOR_BUILD)) \
    CPPFLAGS=$(call quoted,$(WINDOWS_CPPFLAGS)) LDFLAGS=$(call quoted,$(WINDOWS_LDFLAGS))

.PHONY: windows
windows: $(GENERATED) $(REFERENCE)
	+$(MAKE_FOR_WINDOWS) $(WINDOWS_ZIP) BUILD=build/windows CFLAGS=$(call quoted,$(WINDOWS_CFLAGS))

# A page names another in bold, and only .Xr makes a link of that.
$(WINDOWS_ZIP): private FOLDER = $(BUILD)/trias-$(VERSION)
$(WINDOWS_ZIP): $(PROGRAMS) $(REFERENCE) FORCE
	@$(call say,pack,$@)
	rm -rf $@ $(FOLDER)
	mkdir -p $(FOLDER)/manual
	cp -R $(PROGRAMS) README.md examples $(FOLDER)
	set -e; for page in man/*.[1-9] $(REFERENCE); do \
	    sed 's/^\.Sy \(trias[-a-z0-9]*\) Ns (\([1-9]\))/.Xr \1 \2/' $$page | \
	        mandoc -Thtml -Oman=%N.%S.html,toc > $(FOLDER)/manual/$${page##*/}.html; \
	done
	cd $(BUILD) && zip -qrX $(call quoted,$(abspath $@)) $(notdir $(FOLDER))
