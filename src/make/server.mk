# The language server, which is left out where Jansson is missing. Included by the Makefile.

SERVER_OBJECTS := $(SERVER:%.c=$(BUILD)/objects/%.o)
JSON_LIBS      ?= -ljansson
# `make setup` is about to install it.
HAS_JSON := $(or $(AFTER_SETUP),$(shell $(CC) $(CPPFLAGS) -E -include jansson.h -xc /dev/null >/dev/null 2>&1 && echo yes))
PROGRAMS := $(BUILD)/trias$(EXE) $(if $(HAS_JSON),$(BUILD)/trias-lsp$(EXE))

all: $(PROGRAMS)

$(BUILD)/trias-lsp$(EXE): $(SERVER_OBJECTS) $(LIBRARY)
	@$(call say,link,$@)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS) $(JSON_LIBS)

-include $(SERVER_OBJECTS:.o=.d)
