# Tests, lint, fuzzing and benchmarks. Included by the Makefile.

UNIT_SOURCES := $(wildcard tests/unit/*.c)
UNIT_OBJECTS := $(UNIT_SOURCES:%.c=$(BUILD)/objects/%.o)
FUZZERS      := assemble translate hex run server
FUZZ_SECONDS ?= 600
FUZZ_SEED    ?= 0

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
# Tracing comparisons costs half the speed, and the dictionary knows the keywords already.
# The depth of the stack and indirect calls tell the fuzzer little for their cost.
COVERAGE   := -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp,stack-depth,indirect-calls
STRICT     := -Wall -Wextra -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Werror
OWN_CODE   := $(wildcard src/*/*.[ch] src/*/*/*.[ch] tests/*/*.[ch])
PYTHON     := PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=tests TRIAS=$(abspath $(BUILD)/trias) python3

WINDOWS_CODE := $(wildcard src/base/system_windows*.c tests/windows/*.c)
CLANG_FOR_WINDOWS = --target=x86_64-w64-mingw32 $(WINDOWS_FLAGS)

.PHONY: test test-unit test-sanitized test-command test-peers test-integration test-windows \
        lint typecheck fuzz bench

test: test-unit test-sanitized test-command

$(BUILD)/unit-tests: $(UNIT_OBJECTS) $(LIBRARY)
	@$(call say,link,$@)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS) $$(pkg-config --libs check)

test-unit: $(BUILD)/unit-tests
	@$(call say,test,$<)
	$<

# Optimising the interpreter's 50,000 checked lines would take longer than all the tests.
build/sanitized/objects/$(GEN)/interpreter.o build/fuzz/objects/$(GEN)/interpreter.o: \
    private AFTER_CFLAGS = -O0 -g0

test-sanitized: $(GENERATED)
	$(MAKE) test-unit BUILD=build/sanitized CFLAGS='-O1 -g1 $(SANITIZERS)'

test-command test-peers test-integration: test-%: all
	@$(call say,test,tests/$*)
	$(PYTHON) -m support tests/$*

test-peers: $(BUILD)/opcodes-peer
$(BUILD)/opcodes-peer: $(BUILD)/objects/tests/peers/opcodes.o $(LIBRARY)
	@$(call say,link,$@)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS) -lz80ex

# Optimising would triple the time, so this build has a folder of its own.
test-windows: $(GENERATED) $(REFERENCE)
	+$(MAKE_FOR_WINDOWS) test-under-wine BUILD=build/windows-test CFLAGS=-O0 \
	    WINDOWS_ZIP=build/windows-test/trias.zip

# Debian's Wine fails about one start in 10,000, when a random heap lies on an address that it needs.
FIXED_HEAP = $(shell setarch -R true 2>/dev/null && echo setarch -R env)

.PHONY: test-under-wine
test-under-wine: $(WINDOWS_ZIP) $(BUILD)/cases.exe
	@$(call say,test,tests/windows)
	TRIAS_ZIP=$(abspath $(WINDOWS_ZIP)) WINEPREFIX=$(abspath build/wine) \
	    $(FIXED_HEAP) $(PYTHON) -m support tests/windows

$(BUILD)/cases.exe: $(patsubst %,$(BUILD)/objects/tests/%.o,windows/cases unit/cases unit/support) $(LIBRARY)
	@$(call say,link,$@)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

lint: $(REFERENCE) $(addprefix tidy/,$(filter %.c,$(OWN_CODE)))
	@$(call say,lint,the layout of C; Python; the manual)
	clang-format --dry-run --Werror $(OWN_CODE)
	flake8 --max-line-length 100 tests
	mandoc -Tlint man/*.[157] $(REFERENCE)

$(WINDOWS_CODE:%=tidy/%): private LANGUAGE += $(CLANG_FOR_WINDOWS)

# The analyser's own budget for a function would make this take minutes.
tidy/%: $(GENERATED)
	@$(call say,tidy,$*)
	clang-tidy --quiet $* -- $(LANGUAGE) -Xclang -analyzer-config -Xclang max-nodes=20000 2>/dev/null

typecheck: private FOR_WINDOWS = $(call only_for,windows,$(wildcard src/base/system_*.c))
typecheck: $(GENERATED)
	@$(call say,typecheck,with gcc and clang)
	gcc $(LANGUAGE) $(STRICT) -fsyntax-only $(call only_for,posix,$(ALL_SOURCES))
	clang $(LANGUAGE) $(STRICT) -fsyntax-only $(call only_for,posix,$(ALL_SOURCES))
	$(WINDOWS_CC) $(LANGUAGE) $(WINDOWS_FLAGS) $(STRICT) -fsyntax-only $(FOR_WINDOWS)
	clang $(LANGUAGE) $(CLANG_FOR_WINDOWS) $(STRICT) -fsyntax-only $(FOR_WINDOWS)

# The limits on expansion are lower in this build, or reaching one would count as a hang.
fuzz: $(GENERATED)
	$(MAKE) $(FUZZERS:%=fuzz-%) BUILD=build/fuzz CC=clang \
	    CFLAGS='-O1 -g1 $(SANITIZERS) $(COVERAGE) -DLIMIT_DIVISOR=16384'

$(FUZZERS:%=$(BUILD)/%-fuzzer): $(BUILD)/%-fuzzer: $(BUILD)/objects/tests/fuzz/%.o \
                                $(BUILD)/objects/tests/fuzz/harness.o $(LIBRARY)
	@$(call say,link,$@)
	$(CC) $(CFLAGS) -fsanitize=fuzzer -o $@ $^ $(LDLIBS)

$(BUILD)/server-fuzzer: $(filter-out %/server_main.o,$(SERVER_OBJECTS))
$(BUILD)/server-fuzzer: private LDLIBS += $(JSON_LIBS)

fuzz-%: $(BUILD)/%-fuzzer
	@$(call say,fuzz,$* for $(FUZZ_SECONDS) seconds)
	$(PYTHON) tests/fuzz/seeds.py $* $(BUILD)/$*-corpus
	$< $(BUILD)/$*-corpus -seed=$(FUZZ_SEED) -max_total_time=$(FUZZ_SECONDS) -max_len=512 \
	    -dict=$(BUILD)/$*-corpus.dict -entropic=0 -timeout=20 -verbosity=0 -print_final_stats=1 \
	    -artifact_prefix=$(BUILD)/$*- > $(BUILD)/$*.log 2>&1 || { tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "$*: $$(grep executed_units $(BUILD)/$*.log)"

build/bench/z80ex: tests/bench/z80ex.c
	@$(call say,link,$@)
	@mkdir -p $(@D)
	$(CC) -O2 -o $@ $< -lz80ex

bench: $(PROGRAMS) build/bench/z80ex
	$(PYTHON) tests/bench/bench.py build/bench

-include $(wildcard $(BUILD)/objects/tests/*/*.d)
