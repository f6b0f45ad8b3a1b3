//! A user's text as TeX that needs no package, and defines no macro, which a Beamer frame cannot
//! do.

use unicode_normalization::UnicodeNormalization;

use super::tex_signs::DrawnSigns;
use crate::{
    figure::{Face, typefaces::is_invisible},
    words::printable,
};

/// The combining marks that TeX's own fonts have, and whether each stands above its letter.
const ACCENTS: [(char, &str, bool); 14] = [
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
    ('\u{331}', "b", false),
];

/// Letters and signs that are set as mathematics, each followed by how.
const MATHEMATICS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda
    μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
    Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    ϵ\epsilon ϑ\vartheta ϕ\phi ϖ\varpi ϱ\varrho ℓ\ell ℵ\aleph ℘\wp ∂\partial ∇\nabla ∞\infty §\mathsection
    −- ×\times ÷\div ±\pm ∓\mp ·\cdot ⋅\cdot ∘\circ ∗\ast ⋆\star ⊕\oplus ⊖\ominus ⊗\otimes ⊙\odot √\surd
    ∑\sum ∏\prod ∫\int ⋃\bigcup ⋂\bigcap ⋀\bigwedge ⋁\bigvee ⋯\cdots
    ≤\le ≥\ge ≠\ne ≈\approx ≡\equiv ≢\not\equiv ∼\sim ≃\simeq ≅\cong ∝\propto ≪\ll ≫\gg ≺\prec ≻\succ ⪯\preceq ⪰\succeq
    ∣\mid ∥\parallel ⊥\bot ⟂\perp ⊤\top ⊢\vdash ⊣\dashv ⊨\models ∀\forall ∃\exists ¬\neg ∧\wedge ∨\vee
    ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ∪\cup ∩\cap ∖\setminus ∅\emptyset
    ⊑\sqsubseteq ⊒\sqsupseteq ⊔\sqcup ⊓\sqcap ⊎\uplus ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle ‖\Vert
    →\to ←\gets ↔\leftrightarrow ↑\uparrow ↓\downarrow ↦\mapsto ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow
    ⟶\longrightarrow ⟵\longleftarrow ⟹\Longrightarrow ⟸\Longleftarrow ⟺\Longleftrightarrow
    ↗\nearrow ↘\searrow ↙\swarrow ↖\nwarrow
    °^\circ ′^\prime ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁺^+ ⁻^- ⁱ^i ᵏ^k ⁿ^n
    ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ₊_+ ₋_- ᵢ_i ⱼ_j ₖ_k ₙ_n";

/// Text that stays text. A sign that TeX has no command for is drawn. One that the typefaces lack
/// too shows as its code point, and as itself under XeTeX or LuaTeX.
pub(super) fn plain(text: &str, face: Face, signs: &mut DrawnSigns) -> String {
    let letters = text
        .nfc()
        .map(printable)
        .filter(|&letter| !is_invisible(letter));
    let text: String = letters
        .map(|one| letter(one).unwrap_or_else(|| foreign(one, face, signs)))
        .collect();
    // Pairs that TeX would join into one sign.
    text.replace("--", "-{}-")
        .replace("--", "-{}-")
        .replace("''", "'{}'")
}

fn foreign(letter: char, face: Face, signs: &mut DrawnSigns) -> String {
    let code = u32::from(letter);
    match signs.draw(letter, face) {
        // Under XeTeX or LuaTeX, the document's own font may have it.
        Some(drawn) => {
            format!(
                r#"\ifnum0\ifdefined\Umathchar\iffontchar\font"{code:X} 1\fi\fi=1 {letter}\else{drawn}\fi{{}}"#
            )
        }
        None => format!(r"\ifdefined\Umathchar\relax {letter}\else[U+{code:04X}]\fi{{}}"),
    }
}

fn letter(letter: char) -> Option<String> {
    Some(match letter {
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
        ' '..='~'
        | '–'
        | '—'
        | '‘'
        | '’'
        | '“'
        | '”'
        | '…'
        | '¡'
        | '¿'
        | 'Œ'
        | 'œ'
        | 'Ł'
        | 'ł'
        | 'ı' => letter.into(),
        'À'..='ÿ' if !"ÐÞðþ×÷".contains(letter) => letter.into(),
        _ => accented(letter).or_else(|| mathematics(letter))?,
    })
}

fn accented(letter: char) -> Option<String> {
    let [base, mark] = letter.nfd().collect::<Vec<_>>()[..] else {
        return None;
    };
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
    let formula = MATHEMATICS
        .split_whitespace()
        .find_map(|entry| entry.strip_prefix(letter))?;
    Some(format!("${formula}$"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(text: &str) -> String {
        plain(text, Face::Regular, &mut DrawnSigns::default())
    }

    #[test]
    fn letters_that_pdflatex_has_are_set_as_letters() {
        assert_eq!(
            set("Erdős Dvořák Şī n³ α"),
            r"Erd\H{o}s Dvo\v{r}ák \c{S}\={\i} n$^3$ $\alpha$"
        );
        assert_eq!(set("o\u{30B}"), r"\H{o}");
        assert_eq!(
            set("∀ p ∈ ⌊xᵢ⌋"),
            r"$\forall$ p $\in$ $\lfloor$x$_i$$\rfloor$"
        );
    }

    #[test]
    fn other_signs_are_drawn_if_a_typeface_has_them() {
        let mut signs = DrawnSigns::default();
        let text = plain("ℕ Ж ℕ 中", Face::Bold, &mut signs);
        assert_eq!(text.matches(r"\pic{bold sign 2115}").count(), 2);
        assert!(
            text.contains(r"\pic{bold sign 0416}")
                && text.matches("[U+").count() == 1
                && text.contains("[U+4E2D]")
        );
        assert_eq!(
            signs
                .definitions()
                .filter(|line| line.contains("-- cycle"))
                .count(),
            2
        );
    }
}
