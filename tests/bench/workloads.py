"""Sources for the benchmarks. At scale 1, pasmo and sjasmplus accept them too."""
import random
import re

WORDS = "get put next sprite tile buffer count player frame sound table state flag row".split()


def comment(rng):
    return "; " + " ".join(rng.choice(WORDS) for _ in range(rng.randint(2, 8)))


def parts(scale):
    """Each part fills most of 64 KiB, so more than one need a bank each."""
    for part in range(scale):
        yield part, f"\tbank {part},0,65536" if scale > 1 else "\torg 256"


def instruction(rng, here, names):
    byte, other = rng.choice("abcdehl"), rng.choice("abcdehl")
    pair, far = rng.choice(["bc", "de", "hl"]), f"routine_{rng.choice(names)}"
    constant, number = f"CONST_{rng.randrange(200)}", rng.randrange(256)
    return rng.choice([
        f"ld {byte},{other}", f"ld {byte},{number}", f"ld {byte},{constant}+1", f"ld {pair},{far}",
        f"ld {byte},(hl)", f"ld {byte},(ix+{number % 100})", f"ld a,({far}+1)", "ld (hl),a",
        f"push {pair}", f"pop {pair}", "ex de,hl", f"inc {pair}", f"add hl,{pair}", f"dec {byte}",
        f"add a,{byte}", f"xor {byte}", f"and #{number:02X}", f"cp {constant}", "rlca",
        f"bit {number % 8},{byte}", f"call {far}", f"jp z,{far}", f"jr nz,done_{here}",
        f"djnz routine_{here}", "ret c"])


def routine(rng, here, names):
    yield f"\n{comment(rng)}\n{comment(rng)}\nroutine_{here}:"
    for _ in range(18):
        remark = "\t\t" + comment(rng) if rng.random() < 0.4 else ""
        yield "\t" + instruction(rng, here, names) + remark
    yield f"done_{here}:\n\tret"


def code(rng, scale, routines):
    for number in range(200):
        yield f"CONST_{number} equ {number}\t{comment(rng)}"
    for part, opening in parts(scale):
        yield opening
        names = range(part * routines, (part + 1) * routines)
        for here in names:
            yield from routine(rng, here, names)


def small(rng, scale):
    return code(rng, scale, 40)


def large(rng, scale):
    return code(rng, scale, 1600)


def tables(rng, scale):
    for part, opening in parts(scale):
        yield opening
        for row in range(part * 3800, (part + 1) * 3800):
            yield f"row_{row}:\tdb " + ",".join(f"#{byte:02X}" for byte in rng.randbytes(16))


def symbols(rng, scale):
    yield "name_0 equ 1"
    for number in range(1, 60000 * scale):
        yield f"name_{number} equ (name_{rng.randrange(number)}*3+{number}) & 1023"
    yield f"\torg 256\n\tdw name_{number}"


def macros(rng, scale):
    yield "put\tmacro value, place\n\tld a,value\n\tif value > 127\n\tcpl\n\tendif"
    yield "\tld (place),a\n\tendm"
    for _, opening in parts(scale):
        yield opening
        for _ in range(10000):
            yield f"\tput {rng.randrange(256)}, {rng.randrange(65536)}"


def chain(rng, scale):
    yield "\tdword link_0"
    for number in range(10000 * scale):
        yield f"link_{number} equ link_{number + 1}+1"
    yield f"link_{number + 1} equ 0"


def labels(rng, scale):
    for part, opening in parts(scale):
        yield opening
        for number in range(part * 5000, (part + 1) * 5000):
            yield f"outer_{number}:\n.on:\tjr 1f\n1:\tdjnz .on"


def jumps(rng, scale):
    count = 1000 * scale
    for number in range(count):
        yield f"to_{number}:\tjq to_{min(max(number + rng.randint(-60, 60), 0), count - 1)}\n\tnop"


def timed_routines(rng, scale, count):
    """Yields each routine's number, and its code up to where it ends."""
    for part, opening in parts(scale):
        for number in range(part * count, (part + 1) * count):
            yield number, (f"{opening}\n" if number == part * count else "") + (
                f"start_{number}:\tld b,{rng.randint(2, 40)}\n.on:\tld (hl),a\n\tdjnz .on")


def queries(rng, scale):
    for number, start in timed_routines(rng, scale, 2000):
        yield f"{start}\n\tret\n\tdw cycles(start_{number})"


def delays(rng, scale):
    for number, start in timed_routines(rng, scale, 500):
        yield f"{start}\nwait_{number}:\tdelay 1000-cycles(start_{number},wait_{number})\n\tret"


def module(rng, number, count, routines):
    """Each routine is public, and calls those of its own module and of three others."""
    known = [number, *(rng.randrange(count) for _ in range(3))]
    names = [other * routines + place for other in known for place in range(routines)]
    for here in names[:routines]:
        yield from routine(rng, here, names)


def write_modules(folder, count, routines, has_sections=False):
    """Returns the modules, and the same code as one file. The first module has the constants."""
    rng, paths, whole = random.Random(1), [], ""
    folder = folder / f"modules-{count}-{routines}-{has_sections:d}"
    folder.mkdir(exist_ok=True)
    constants = "".join(f"CONST_{number} equ {number}\n" for number in range(200))
    for number in range(count):
        text = (f"\tsection part_{number}\n" if has_sections else "") + (
            "" if number else constants) + "\n".join(module(rng, number, count, routines)) + "\n"
        given = set(re.findall(r"^(?:routine|CONST)_\d+", text, re.MULTILINE))
        taken = set(re.findall(r"(?:routine|CONST)_\d+", text)) - given
        heading = [f"\tpublic {name}\n" for name in sorted(given)]
        heading += [f"\textern {name}\n" for name in sorted(taken)]
        paths.append(folder / f"{number}.asm")
        paths[-1].write_text("".join(heading) + text)
        whole += text
    (folder / "whole.asm").write_text(whole)
    return paths, folder / "whole.asm"


COMPARED = [small, large, tables, symbols, macros]
ONLY_SCALED = [chain, labels, jumps]
PROVED = [queries, delays]


def write(folder, workload, scale):
    path = folder / f"{workload.__name__}-{scale}.asm"
    path.write_text("\n".join(workload(random.Random(1), scale)) + "\n")
    return path
