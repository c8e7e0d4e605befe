# How the rules report their steps, and notice a change of settings. Included by the Makefile.

# $(call say,VERB,OBJECT) is a step's short line. V=1 shows the commands instead, and -s nothing.
ifeq ($(V),1)
say = :
else
.SILENT:
MAKEFLAGS += --no-print-directory
say = $(if $(findstring s,$(firstword -$(MAKEFLAGS))),:,printf '  %-9s %s\n' $1 $(call quoted,$2))
endif

quoted = '$(subst ','\'',$1)'

# $(call record,TEXT) is the recipe of a file that depends on FORCE. It writes the file only if TEXT
# has changed, so what depends on the file is rebuilt just then, and runs any second argument too.
record = text=$(call quoted,$1); [ "$$text" = "$$(cat $@ 2>/dev/null)" ] || \
         { mkdir -p $(@D) && printf '%s\n' "$$text" > $@ $(if $2,&& $2); }

.PHONY: FORCE
