//! A user's text as TeX that needs no package, and defines no macro, which a Beamer frame cannot do.

use unicode_normalization::UnicodeNormalization;

/// The combining marks that TeX's own fonts have, and whether each stands above its letter.
const ACCENTS: [(char, &str, bool); 13] = [
    ('\u{300}', "`", true),
    ('\u{301}', "'", true),
    ('\u{302}', "^", true),
    ('\u{303}', "~", true),
    ('\u{304}', "=", true),
    ('\u{306}', "u", true),
    ('\u{307}', ".", true),
    ('\u{308}', "\"", true),
    ('\u{30A}', "r", true),
    ('\u{30B}', "H", true),
    ('\u{30C}', "v", true),
    ('\u{323}', "d", false),
    ('\u{327}', "c", false),
];

/// Letters and signs that are set as mathematics, each followed by how.
const MATHEMATICS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda
    μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
    Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    −- ×\times ÷\div ±\pm ·\cdot ≤\le ≥\ge ≠\ne ≈\approx ∞\infty →\to ←\gets °^\circ ¹^1 ²^2 ³^3 ⁴^4 §\mathsection";

/// Text that stays text. What pdflatex has no glyph for shows as its code point, and as itself
/// under XeTeX or LuaTeX.
pub(super) fn plain(text: &str) -> String {
    // Pairs that TeX would join into one sign.
    text.nfc().map(letter).collect::<String>().replace("--", "-{}-").replace("--", "-{}-").replace("''", "'{}'")
}

fn letter(letter: char) -> String {
    match letter {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{letter}"),
        '\\' => r"\textbackslash{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '"' => r"\texttt{\char34}".into(),
        '`' => r"\texttt{\char18}".into(),
        '«' => r"\raisebox{.2ex}{$\scriptscriptstyle\ll$}".into(),
        '»' => r"\raisebox{.2ex}{$\scriptscriptstyle\gg$}".into(),
        '\u{A0}' => "~".into(),
        ' '..='~' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' | '¡' | '¿' | 'Œ' | 'œ' | 'Ł' | 'ł' | 'ı' => {
            letter.into()
        }
        'À'..='ÿ' if !"ÐÞðþ×÷".contains(letter) => letter.into(),
        _ => accented(letter).or_else(|| mathematics(letter)).unwrap_or_else(|| {
            format!(r"\ifdefined\Umathchar\relax {letter}\else[U+{:04X}]\fi{{}}", u32::from(letter))
        }),
    }
}

fn accented(letter: char) -> Option<String> {
    let [base, mark] = letter.nfd().collect::<Vec<_>>()[..] else { return None };
    let accent = ACCENTS.iter().find(|(known, ..)| *known == mark);
    match (base, accent) {
        _ if !base.is_ascii_alphabetic() => None,
        ('i' | 'j', Some((_, command, true))) => Some(format!(r"\{command}{{\{base}}}")),
        (_, Some((_, command, _))) => Some(format!(r"\{command}{{{base}}}")),
        _ if mark == '\u{326}' => Some(format!(r"\textcommabelow{{{base}}}")),
        // TeX's own fonts have no ogonek, which is a cedilla's mirror image.
        _ => (mark == '\u{328}').then(|| format!(r"{base}\llap{{\reflectbox{{\c{{}}}}}}")),
    }
}

fn mathematics(letter: char) -> Option<String> {
    let formula = MATHEMATICS.split_whitespace().find_map(|entry| entry.strip_prefix(letter))?;
    Some(format!("${formula}$"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_that_pdflatex_has_are_set_as_letters() {
        assert_eq!(plain("Erdős Dvořák Şī n³ α"), r"Erd\H{o}s Dvo\v{r}ák \c{S}\={\i} n$^3$ $\alpha$");
        assert_eq!(plain("o\u{30B}"), r"\H{o}");
        assert!(plain("Ж").contains("[U+0416]"));
    }
}
