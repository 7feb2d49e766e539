"""Any text as ASCII that LaTeX compiles with no package. A character that it has no glyph for is set as its number."""

import re
import unicodedata

_SYMBOLS = (
    "ℓell ≤le ≥ge ⩽le ⩾ge ≠ne ≈approx ≡equiv ≅cong ≃simeq ∼sim ∝propto ≪ll ≫gg ±pm ∓mp ×times ÷div ·cdot ⋅cdot ∘circ "
    "•bullet ⊗otimes ⊕oplus †dagger ∞infty √surd ∑sum ∏prod ∂partial ∇nabla ∈in ∉notin ⊂subset ⊆subseteq ⊃supset "
    "⊇supseteq ∪cup ∩cap ∅emptyset ∧wedge ∨vee ¬neg ∀forall ∃exists ⊥perp →to ←gets ↔leftrightarrow ⇒Rightarrow "
    "⇔Leftrightarrow ↦mapsto ↑uparrow ↓downarrow ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ℏhbar "
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho "
    "σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega "
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega"
)
_NAMED = (
    "\\textbackslash ^textasciicircum ~textasciitilde <textless >textgreater |textbar –textendash —textemdash "
    "‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright …dots §S ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi"
)
_KNOWN = {word[0]: f"$\\{word[1:]}$" for word in _SYMBOLS.split()}
_KNOWN |= {word[0]: f"\\{word[1:]}{{}}" for word in _NAMED.split()}
_KNOWN |= {char: f"\\{char}" for char in "&%$#_{}"}
_KNOWN |= {char: f"{{{char}}}" for char in "[]*`"}  # a row's end would take the first three for its own
_KNOWN |= {"−": "$-$", "°": r"$^\circ$", "′": "$'$", "⁄": "/", "⟦": r"$[\![$", "⟧": r"$]\!]$"}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_STYLES = {"<super>": "$^{{\\mbox{{\\scriptsize {}}}}}$", "<sub>": "$_{{\\mbox{{\\scriptsize {}}}}}$"}
_LONGEST_RUN = 40


def as_text(text: str) -> str:
    """A long word may break, and so may the source's line, since TeX limits the length of both."""
    runs = re.findall(rf"\S{{1,{_LONGEST_RUN}}}\s*|\s+", unicodedata.normalize("NFC", text))
    pieces, length = list[str](), 0
    for run in runs:
        if pieces and not pieces[-1].endswith(" "):
            pieces.append(r"\allowbreak{}")
        if (length := length + len(run)) > 10 * _LONGEST_RUN:
            pieces.append("%\n")
            length = 0
        pieces.append(re.sub(" +", " ", "".join(map(_character, run))))
    return re.sub("-(?=-)", "-{}", "".join(pieces))


def as_code(text: str) -> str:
    return f"\\texttt{{{as_text(text)}}}"


def _character(char: str) -> str:
    if char in _KNOWN:
        return _KNOWN[char]
    if " " <= char <= "~":
        return char
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    plain = unicodedata.normalize("NFKC", char)
    if plain != char and all(part.isascii() or part in _KNOWN for part in plain):
        style = _STYLES.get(unicodedata.decomposition(char).split()[0], "{}")
        return style.format("".join(map(_character, plain)))
    return f"{{[}}U+{ord(char):04X}{{]}}"
