"""What a column's heading says: its name, its unit, and what the name means.

Every reader of tables asks here. A name is known whole or not at all: "nominal" is not "min".
"""

import re
import unicodedata
from functools import cache, lru_cache

from fem_crack.core import units

# The patterns are of names in lower case, without spaces or punctuation.
_QUALIFIER = (
    "(?:axial|applied|nominal|nom|gross|net|remote|farfield|standard|cyclic|bending|normal|shear"
    "|tensile|principal|hoop|membrane)"
)
_LOAD = rf"(?:{_QUALIFIER}?(?:load|force|stress|moment|kraft)[pfs]?|[pfsσm]|sig|sigma)"
_LEVEL = (
    rf"(?:{_LOAD}|strain|ε|eps|pressure|torque|tension|spannung|k|l|g|nz|value|block|cycle|rainflow"
    r"|bin|(?:load|stress)?(?:level|factor|fraction))"
)
_HIGH, _LOW = "(?:max|maximum|maxima|peak)", "(?:min|minimum|minima|valley|trough)"
_RANGE = "(?:range|fullrange|peaktopeak|peaktovalley|doubleamplitude)"
_CYCLES = "(?:cycles?|cyc|cycs)"
_PASS = (
    r"(?:\d*(?:block|pass|flight|year|month|week|day|hour|mission|trip|repeat|step|level|life"
    "|lifetime|spectrum|sequence)s?)"
)
_WHICH_CYCLES = (
    "(?:applied|load|stress|block|step|event|rainflow|counted|full|fatigue|design|service|test"
    "|required|annual)"
)
_MEASURED = "(?:measured|corrected|nominal|total|avg|average|mean)"
_CRACK = "(?:crack(?:length|len|size|depth)?|length|risslänge)"
_INTENSITY = "(?:k[i1]?|sif|stressintensity(?:factors?)?)"
_GAUGE = "(?:gauge|gage)"
_CHANNEL = r"(?:axial|ch\d+|channel\d+)?"
# Which specimen or face a column belongs to, in a table that holds several.
_SPECIMEN = r"(?:spec(?:imen)?|test|s|no|#)?\d+"
_SIDE = (
    "(?:(?:front|back|rear|left|right|near|far)(?:side|face|tip)?|(?:side|face|(?<!to)tip)[ab12])"
)
_AVERAGE = "(?:avg|average|mean)"
_FACE = rf"(?:{_SIDE}{{1,2}}|{_AVERAGE})"
_TAG = rf"(?:{_SPECIMEN}{_FACE}?|{_FACE}(?:{_SPECIMEN})?)"
# What marks a level as a multiple of some reference load: "Smax/Sref", "relative max".
_REFERENCE = (
    rf"(?:(?:{_LOAD}(?:max)?)?(?:ref|reference|limit|lim|design|nom|nominal|yield){_LOAD}?"
    rf"|{_LOAD}(?:max)?(?:0|y|ys|u|ult)|dll|load)"
)
_RELATIVE = "(?:normali[sz]ed|norm|relative|rel|fraction|frac|factor|multiplier|multiple|scale)"
_NORMALISED = (
    rf"{_RELATIVE}?(?P<level>.+?)(?:{_RELATIVE}|"
    rf"(?:/|(?<!ma)x|×|fractionof)(?P<reference>{_REFERENCE}))?"
)
LEVELS = frozenset({"max", "min", "range", "amplitude", "mean"})


def _level(word: str, of: str = _LEVEL) -> str:
    """Return the pattern of a word alone, or before or after what it is a level of."""
    return rf"{of}?{word}|{_QUALIFIER}?{word}{of}"


_SPELLINGS = {
    # Levels of load
    "max": _level(f"(?:{_HIGH}|high|upper)"),
    "min": _level(f"(?:{_LOW}|low|lower)"),
    "range": rf"{_level(_RANGE)}|delta{_LEVEL}?|d{_LOAD}|2[sσfp]a",
    "amplitude": _level("(?:amplitude|ampl?|alternating|alt|halfrange|semirange|range/2)")
    + rf"|(?:[sσfp]|sig|sigma)a|(?:delta|d){_LEVEL}/2|half{_LEVEL}range",
    "mean": _level("(?:mean|average|avg)") + "|(?:[sσfp]|sig|sigma)m",
    "ratio": r"r|rvalue|(?:stress|load|force|asymmetry|r)?ratio|[sσfp]?min/[sσfp]?max",
    # Those of them that name a load, as a test record's must
    "peak_load": rf"{_QUALIFIER}?(?:load|force|stress|moment)|[pf]|{_LOAD}{_HIGH}"
    rf"|{_HIGH}{_LOAD}{_HIGH}?",
    "least_load": rf"{_LOAD}{_LOW}|{_LOW}{_LOAD}{_LOW}?",
    "load_range": rf"(?:delta|d){_LOAD}|{_LOAD}{_RANGE}",
    # Cycles
    "count": rf"(?:n|ni|counts?|repeats?|repetitions|occurrences?|n{_CYCLES}|zyklen|lastspiele"
    rf"|{_WHICH_CYCLES}?{_CYCLES}(?:counts?|applied|qty)?|{_WHICH_CYCLES}counts?"
    r"|(?:number|num|no|nr|nb|n|#)(?:of)?"
    rf"(?:applied|load|stress)?(?:{_CYCLES}|counts|repeats|repetitions|occurrences))"
    rf"(?:(?:per|/|in|at|atthis){_PASS}|{_TAG})?",
    "cumulative": rf"(?:cumulative|cumul|cum|accumulated|elapsed)(?:(?:number|no)of)?"
    rf"(?:{_CYCLES}|counts?|n|occurrences)n?{_TAG}?|(?:{_CYCLES}|n)(?:cumulative|cum|elapsed)"
    r"|exceedances?",
    # A block's own count in a spectrum, but a running one in a test record
    "total_count": rf"(?:total(?:(?:number|no)of)?(?:{_CYCLES}|counts?)|{_CYCLES}total)n?{_TAG}?",
    "cycle_number": rf"(?:nf|{_CYCLES}(?:number|no|nr|n|#)){_TAG}?",
    # Cracks
    "a": rf"{_FACE}?(?:a|(?:half)?{_CRACK}[ac]?|crackhalflength|total{_CRACK}a){_TAG}?",
    "2a": rf"{_FACE}?(?:2\*?[ac]|(?:total|full)?{_CRACK}2[ac]|2a(?:total)?{_CRACK}"
    rf"|tiptotip{_CRACK}?){_TAG}?",
    "total_length": rf"(?:(?:total|full|overall){_CRACK}|{_CRACK}total){_TAG}?",
    "size": "c|(?:size|depth)a?",  # of a crack in a table of K, and something else in a test record
    "relative_length": rf"(?:2?a|{_CRACK})/(?:[wtb]|width)|(?:relative|normali[sz]ed){_CRACK}",
    "extension": "deltaa|crack(?:extension|increment)",
    "K": rf"{_INTENSITY}(?:max|mode[i1]|fe[am]?|attip|atmaxload)?|max(?:imum)?{_INTENSITY}",
    "delta_K": rf"(?:delta|del|d)k[i1]?(?:eff|app|applied|value|range|{_MEASURED})?"
    rf"|{_INTENSITY}range",
    "rate": r"d[ac]?/?dn|deltaa/deltan|fc[gp]r(?:ate)?"
    rf"|(?:{_MEASURED}|secant)?(?:fatigue)?"
    "(?:crack(?:extension|advance|velocity)|(?:crack)?(?:growth|propagation)?)rate",
    "compliance": "(?:cmod|lld|loadline)?compliance|c",
    "specimen": "(?:specimen|sample|test|coupon|replicate|spec|probe)(?:id|no|nr|number|name|#)?"
    "|id",
    "validity": "(?:is)?(?:valid|invalid|validity|ok|excluded?|rejected|flag)[?]?",
    # A specimen's dimensions
    "thickness": "(?:specimen|gross)?(?:thickness|thick|thk|dicke)[bt]?|b",
    "net_thickness": "net(?:thickness|thk)(?:bn)?|bn|bnet",
    "width": "(?:specimen)?(?:width|breite)w?|w",
    "span": "(?:support|loading)?spans?",
    # A toughness test
    "force": rf"[pf]|{_CHANNEL}{_QUALIFIER}?(?:force|load)(?:[pf]|cell)?|(?:standard)?kraft",
    "mouth": rf"{_CHANNEL}{_MEASURED}?"
    rf"(?:(?:clip{_GAUGE}?)?cmod|cod|vm|(?:crack|notch)?mouth(?:opening)?)"
    rf"(?:displacement|disp|extensometer|{_GAUGE}|clip{_GAUGE}?|{_MEASURED})?\d?",
    "load-line": rf"{_CHANNEL}{_MEASURED}?"
    "(?:lld|vll|loadline|(?:midspan|loadline|loadpoint)?deflection)"
    rf"(?:displacement|disp|{_GAUGE}|{_MEASURED})?\d?",
    "displacement": rf"[vud]|delta|ctod|weg|{_CHANNEL}(?:extension|(?:clip(?:on)?{_GAUGE}?|{_GAUGE}"
    r"|extensometer|(?:crack|notch)?opening)(?:displacement|disp|opening|extension|reading)?"
    r"|(?:crosshead|actuator|machine|ram|lvdt|tensile|flexure|compressive|specimen|frontface"
    rf"|knifeedge|{_MEASURED})?"
    r"disp(?:l|lacement)?)\d?",
    # A residual stress
    "distance": "x|a|distance|depth|position|distancefrom(?:the)?(?:mouth|edge|surface)",
    "stress": "(?:residual)?(?:stress|[sσ]|sigma)(?:res|r|yy?)?|residual",
    # A stress-strain curve, and a tearing curve
    "true_stress": "(?:true|flow|yield|cauchy)?(?:stress|[sσ]|sigma|sig)(?:true|t)?",
    "strain": "(?:true|total|log|logarithmic){0,2}(?:strain|[eε]|eps|epsilon)(?:true|t)?",
    "plastic_strain": "(?:true|equivalent|eq|effective|log)*(?:plastic|pl)"
    "(?:true)?(?:strain|[eε]|eps)|(?:strain|[eε]|eps|epsilon)(?:plastic|pl|p)|peeq",
    "tearing": "d(?:elta)?a|(?:crack)?(?:extension|growth)(?:d(?:elta)?a)?",
    "J": "j(?:r|integral)?",
    # Columns that no answer rests on
    "clock": r"t|(?:elapsed|total|test|running)?times?|zeit|timestamp|seconds|index|samples?|no|nr"
    r"|#|step|point|row|reading|scan|unnamed\d+",
    "aside": r"(?:block|level|case|segment|event|flight|sequence)(?:no|nr|number|id|#)?|date|y|beta"
    r"|(?:temp|temperature|humidity|rh)\d*|duration|comments?|notes?",
}
COUNTS = frozenset({"count", "cumulative", "total_count", "cycle_number"})
DIMENSIONS = ("thickness", "net_thickness", "width", "span")
# Single words that change what the rest of a heading means.
_MODIFIERS = {
    "cumulative": "cumulative",
    "cum": "cumulative",
    "accumulated": "cumulative",
    "total": "total_length",
    "log": "logarithm",
    "ln": "logarithm",
}

_OTHER_UNITS = re.compile(r"s|sec|ms|min|h|hz|g|m/s\^?[2²]?|v|mv|-|°c", re.I)
_STRAINS = {
    r"strain|ε|m/m|mm/mm|in(ch)?/in(ch)?": 1.0,
    r"%": 1e-2,
    r"mm/m|[µμu]m/mm|mε|m(illi)?strain": 1e-3,
    r"([µμu]|micro)[- ]?(ε|e|eps|strains?|m/m|in(ch|ches|\.)?/in(ch|\.)?)": 1e-6,
}
ALSO_NAMES = ("min", "cycles", "cycle")
_BRACKETED = re.compile(r"(.*?)[\s,/_]*(?:\[(.*)\]|\((.*)\)|\{(.*)\})")

_POWER = (
    r"(?:(?:[x×*/]\s*)?(?:10\s*(?:\^|\*\*)\s*(?P<power>\d)|10(?P<raised>[²³⁴⁵⁶])"
    r"|(?<!\d)1e\+?0?(?P<exponent>\d))"
    r"|(?:[x×*/]\s*|(?<=[(\[])|(?<=in )|^)(?P<round>1(?:[, ]?0){2,}|'?000)'?s?"
    r"|(?:[x×*]\s*)?(?P<word>kilo|mega|thousands?|millions?|(?<![^\W_])(?:k|(?-i:M))))"
)
_MULTIPLIED = (
    re.compile(rf"{_POWER}[\s_-]*(?:of\s+)?(?P<name>cyc.*)", re.I),
    re.compile(rf"(?P<name>.*?)[\s,_(\[]*(?:in )?{_POWER}(?:\s*(?:of )?cycles?)?[)\]]*", re.I),
)
_ANY_MULTIPLIER = re.compile(
    r"10\s*(\^|\*\*|[⁻²³⁴⁵⁶])|\b1e[-+]?\d|(\b[x×]|[×*/(])\s*10[0,]+\b(?!\s*[a-z])"
    r"|\bx\s*10+|thousand|million",
    re.I,
)


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    """Compile a long pattern on first use, since most runs read no table."""
    return re.compile(pattern)


def lower_case(name: str) -> str:
    """Return a name in lower case, with Δ spelt out as "delta"."""
    return name.casefold().replace("δ", "delta").replace("∆", "delta")


def _words(name: str) -> list[str]:
    """Return a name's words in lower case, without punctuation and with Δ spelt out."""
    return re.findall(r"[^\s_.,:;()\[\]{}$\\\"-]+", lower_case(name))


def _match_meanings(words: list[str]) -> set[str]:
    """Return the meanings whose patterns match all the words, run together."""
    name = "".join(words)
    return {
        meaning for meaning, pattern in _SPELLINGS.items() if _compiled(pattern).fullmatch(name)
    }


@lru_cache(maxsize=1024)
def meanings(name: str) -> frozenset[str]:
    """Return what a whole name can mean. It may say one thing twice, as "stress range Δσ" does."""
    words = _words(name[:200])
    found = _match_meanings(words)
    for split in range(1, len(words)):
        found |= _match_meanings(words[:split]) & _match_meanings(words[split:])
    if not found and (match := _compiled(_NORMALISED).fullmatch("".join(words))):
        found = _match_meanings([match["level"]]) & LEVELS
    return frozenset(found)


def meanings_with_unit(name: str, unit: str) -> frozenset[str]:
    """Return what a name can mean beside its unit: "t" in mm is a thickness, and not a time."""
    if name.lower() == "t" and units.ratio(unit, "mm"):
        return frozenset({"thickness"})
    return meanings(name)


def reference_in(name: str) -> str:
    """Return what a level is divided by, as "sref" for "Smax/Sref", or "" if it names nothing."""
    match = _compiled(_NORMALISED).fullmatch("".join(_words(name)))
    return (match and match["reference"]) or ""


def split_face(name: str) -> tuple[str, str]:
    """Return the specimen's number and the face in a heading such as "a2 front", or "" for either.

    The face of an average, as in "a avg", is "mean".
    """
    joined = "".join(_words(name))
    face = re.search(_FACE, joined)
    number = re.search(r"\d+$", re.sub(_FACE, "", joined))
    side = "" if not face else "mean" if re.fullmatch(_AVERAGE, face[0]) else face[0]
    return number[0] if number else "", side


def hints(name: str) -> set[str]:
    """Return what a name's words suggest: grounds to refuse a column, and never to take one."""
    if known := meanings(name):
        return set(known)
    words = [word for word in _words(name) if len(word) > 1]
    modifiers = {_MODIFIERS[word] for word in words if word in _MODIFIERS}
    return modifiers.union(*(_match_meanings([word]) for word in words))


def split_multiplier(heading: str) -> tuple[str, float]:
    """Return the name and the size of a count that is headed "kcycles" or "N (× 1000)"."""
    match = _MULTIPLIED[0].fullmatch(heading) or _MULTIPLIED[1].fullmatch(heading)
    if not match or not (match["name"] or "cyc" in heading.lower()):
        return heading, 1.0
    if match["word"]:
        size = 1e6 if match["word"].lower().startswith("m") else 1e3
    elif match["round"]:
        size = 10.0 ** match["round"].count("0")
    else:
        power = match["power"] or match["raised"] or match["exponent"]
        size = 10.0 ** int(unicodedata.normalize("NFKC", power))
    return match["name"] or "cycles", size


def has_tag(name: str) -> bool:
    """Return whether a name ends in that of a specimen or a face, as "a1" and "a front" do."""
    return bool(re.search(rf"{_TAG}$", "".join(_words(split_multiplier(name)[0]))))


def has_multiplier(name: str) -> bool:
    """Return whether a name holds a factor, such as "× 10³" or "thousands"."""
    return bool(_ANY_MULTIPLIER.search(name))


def strain_size(unit: str) -> float | None:
    """Return the strain that one of a unit stands for, or None if it is not a unit of strain."""
    return next((size for name, size in _STRAINS.items() if re.fullmatch(name, unit, re.I)), None)


def _with_leading_zeros(text: str) -> str:
    """Return a text with a power such as the one in "in**.5" written as "**0.5"."""
    return re.sub(r"(\^|\*\*)(\(?-?)\.(?=\d)", r"\1\g<2>0.", text)


def is_unit(text: str) -> bool:
    """Return whether a text is a unit that a table may have, such as "kN", "s" or "µε"."""
    return bool(_OTHER_UNITS.fullmatch(text) or strain_size(text)) or (
        units.is_known(text) and not re.fullmatch(r"[nN]\d+", text)  # which numbers a specimen
    )


def unit_in(cell: str) -> str | None:
    """Return the unit, if the cell holds nothing else."""
    cell = _with_leading_zeros(cell)
    match = _BRACKETED.fullmatch(cell)
    if match and not match[1]:
        return (match[2] or match[3] or match[4] or "").strip()
    return cell if not cell or is_unit(cell) else None


def split_heading(heading: str) -> tuple[str, str]:
    """Return the name and the unit of "a [in]", "a (in)", "a / in", "a in mm" or "force_kN"."""
    heading = _with_leading_zeros(heading)
    if "[" not in heading and meanings(heading) & {"mean", "min", "mouth"}:
        return heading, ""  # "S_m" is not in metres, nor "load (min)" in minutes
    match = _BRACKETED.fullmatch(re.sub(r"\bin\.(?=[)\]])", "in", heading))
    if match and (match[3] is None or is_unit(match[3].strip())):
        return match[1].removesuffix(" in"), (match[2] or match[3] or match[4] or "").strip()
    for gap in re.finditer(r"\s+in\s+|\s*[/,]\s*|[\s_]+", heading):
        name, unit = heading[: gap.start()], heading[gap.end() :]
        unit = re.sub(r"[\s_]per[\s_]", "/", unit).replace("_", " ")
        if name and is_unit(unit) and unit.lower() not in ALSO_NAMES:
            return name, unit
    if match and match[1] and re.search("[/*^√]", match[3]) and not meanings(heading):
        return match[1], match[3].strip()
    return heading, ""


def are_placeholders(names: list[str]) -> bool:
    """Return whether these are the names that pandas and Polars give to columns that have none."""
    return all(re.fullmatch(r"(column_)?\d+|", name) for name in names)
