"""A Z80 from Debian's libz80ex, which counts its T-states and its opcode fetches."""
import ctypes

LIBRARY = ctypes.CDLL("libz80ex.so")
REGISTERS = "af bc de hl af' bc' de' hl' ix iy pc sp i".split()

CPU, BYTE, WORD = ctypes.c_void_p, ctypes.c_uint8, ctypes.c_uint16
READ_MEMORY = ctypes.CFUNCTYPE(BYTE, CPU, WORD, ctypes.c_int, CPU)
READ_PORT = ctypes.CFUNCTYPE(BYTE, CPU, WORD, CPU)
WRITE = ctypes.CFUNCTYPE(None, CPU, WORD, BYTE, CPU)

LIBRARY.z80ex_create.restype = CPU
LIBRARY.z80ex_get_reg.restype = WORD
LIBRARY.z80ex_last_op_type.restype = BYTE


class Z80:
    def __init__(self, code, origin, read_port=lambda: 0):
        self.memory = bytearray(0x10000)
        self.memory[origin:origin + len(code)] = code
        self.states = self.fetches = 0
        self.stores, self.outputs = [], []
        self.reads = None  # set it to a list to collect the addresses read
        self.callbacks = [
            READ_MEMORY(self.read), WRITE(self.write), READ_PORT(lambda *_: read_port()),
            WRITE(lambda cpu, port, value, _: self.outputs.append((self.time("z80"),
                                                                   self.time("msx"), value)))]
        arguments = [item for callback in self.callbacks for item in (callback, None)]
        self.cpu = CPU(LIBRARY.z80ex_create(*arguments, None, None))
        self["pc"] = origin

    def __del__(self):
        LIBRARY.z80ex_destroy(self.cpu)

    def read(self, cpu, address, is_fetch, _):
        self.fetches += is_fetch
        if self.reads is not None:
            self.reads.append(address)
        return self.memory[address]

    def write(self, cpu, address, value, _):
        self.stores.append(address)
        self.memory[address] = value

    def __getitem__(self, name):
        return LIBRARY.z80ex_get_reg(self.cpu, REGISTERS.index(name))

    def __setitem__(self, name, value):
        LIBRARY.z80ex_set_reg(self.cpu, REGISTERS.index(name), WORD(value))

    def time(self, machine):
        """An MSX adds one wait to each opcode fetch."""
        return self.states + (self.fetches if machine == "msx" else 0)

    def step(self):
        self.states += LIBRARY.z80ex_step(self.cpu)
        while LIBRARY.z80ex_last_op_type(self.cpu):
            self.states += LIBRARY.z80ex_step(self.cpu)

    def run_to(self, address, limit=2000000):
        while self["pc"] != address:
            assert self.states < limit, "the program does not end"
            self.step()
