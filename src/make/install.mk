# Installing, and the release tarball. Included by the Makefile.

PREFIX ?= /usr/local
ROOT    = $(call expand_tilde,$(DESTDIR))$(call expand_tilde,$(PREFIX))
HERE   := src/share

# Of the shells, only bash expands the ~ in PREFIX=~/.local. $(wildcard) knows the home folders.
expand_tilde = $(if $(filter ~%,$(firstword $1)),$(call at_home,$1,$(firstword $(subst /, ,$1))),$1)
at_home      = $(subst ^$2,$(or $(wildcard $2),$(error there is no folder $2)),^$1)

CMAKE_VERSION_FILE := $(BUILD)/trias-config-version.cmake

# Each installed data file, as SOURCE:DESTINATION.
DATA := man/trias.1:share/man/man1/trias.1 \
        man/trias.5:share/man/man5/trias.5 \
        man/trias-dialects.7:share/man/man7/trias-dialects.7 \
        man/trias-sjasmplus.7:share/man/man7/trias-sjasmplus.7 \
        man/trias-timing.7:share/man/man7/trias-timing.7 \
        $(REFERENCE):share/man/man7/trias-instructions.7 \
        $(HERE)/trias.bash:share/bash-completion/completions/trias \
        $(HERE)/_trias:share/zsh/site-functions/_trias \
        $(HERE)/trias.vim:share/vim/vimfiles/syntax/trias.vim \
        $(HERE)/ftplugin.vim:share/vim/vimfiles/ftplugin/trias.vim \
        $(HERE)/trias-config.cmake:share/cmake/trias/trias-config.cmake \
        $(CMAKE_VERSION_FILE):share/cmake/trias/trias-config-version.cmake
SERVER_DATA := man/trias-lsp.1:share/man/man1/trias-lsp.1

RELEASE := trias-$(VERSION)
STAGE   := build/stage

.PHONY: install uninstall dist

all: $(CMAKE_VERSION_FILE)

$(CMAKE_VERSION_FILE): src/make/trias-config-version.cmake.in src/cli/usage.h
	mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< > $@

install: all
	@$(call say,install,$(ROOT))
	install -d "$(ROOT)/bin"
	install -m 755 $(PROGRAMS) "$(ROOT)/bin"
	set -e; for pair in $(DATA) $(if $(HAS_JSON),$(SERVER_DATA)); do \
	    destination="$(ROOT)/$${pair#*:}"; \
	    install -d "$${destination%/*}"; \
	    install -m 644 "$${pair%%:*}" "$$destination"; \
	done
	@$(if $(HAS_JSON),,$(call say,note,trias-lsp is left out: it needs jansson.h))

uninstall:
	@$(call say,uninstall,$(ROOT))
	rm -f "$(ROOT)/bin/trias" "$(ROOT)/bin/trias-lsp"
	for pair in $(DATA) $(SERVER_DATA); do rm -f "$(ROOT)/$${pair#*:}"; done
	rmdir "$(ROOT)/share/cmake/trias" 2>/dev/null || true

# Every file gets the same time, so that make finds the generated ones up to date.
dist: $(GENERATED) $(REFERENCE)
	@$(call say,pack,build/$(RELEASE).tar.gz)
	rm -rf $(STAGE)/$(RELEASE)
	mkdir -p $(STAGE)/$(RELEASE)
	tar -cf - --exclude=__pycache__ Makefile README.md .ci .gitignore .clang-format .clang-tidy src grammar tests \
	    examples man $^ $(GEN)/parser.h | tar -xf - -C $(STAGE)/$(RELEASE)
	touch $(STAGE)/$(RELEASE)/$(SHIPPED)
	find $(STAGE)/$(RELEASE) -exec touch -r Makefile {} +
	tar -czf build/$(RELEASE).tar.gz -C $(STAGE) --owner=0 --group=0 --sort=name $(RELEASE)

include src/make/debian.mk
