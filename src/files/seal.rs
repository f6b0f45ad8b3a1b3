//! A checksum inside a file, by which our own output is told from one that a person has changed.
//!
//! It stands near the end, in a comment or a chunk that readers pass over, and covers every other
//! byte. It guards against accidents, not against forgery.

const WORDS: &str = "Amoebot Lab checksum ";

/// The formats that have room for a seal. In CSV and JSON it would disturb people's tools.
#[derive(Clone, Copy)]
enum Carrier {
    Ron,
    Svg,
    Tikz,
    Pdf,
    Png,
    Gif,
}

impl Carrier {
    /// With the place where the seal ends, or would begin if there is none. It knows only what this
    /// program writes.
    fn of(file: &[u8]) -> Option<(Self, usize)> {
        let (carrier, ending): (_, &[u8]) = match file {
            [b'(', ..] => return Some((Self::Ron, file.len())),
            [b'<', b's', b'v', b'g', ..] => (Self::Svg, b"</svg>"),
            [b'%', b'P', b'D', b'F', ..] => (Self::Pdf, b"startxref"),
            [b'%', ..] => (Self::Tikz, b"\\end{document}"),
            [0x89, b'P', b'N', b'G', ..] => (Self::Png, b"\0\0\0\0IEND"),
            [b'G', b'I', b'F', ..] => (Self::Gif, b";"),
            _ => return None,
        };
        Some((
            carrier,
            file.windows(ending.len())
                .rposition(|part| part == ending)?,
        ))
    }

    /// The seal for a file of these two parts. Its length does not depend on them.
    fn seal(self, before: &[u8], after: &[u8]) -> Vec<u8> {
        let mut checksum = crc32fast::Hasher::new();
        checksum.update(before);
        checksum.update(after);
        let words = format!("{WORDS}{:08x}", checksum.finalize());
        match self {
            Self::Ron => format!("// {words}\n").into(),
            Self::Svg => format!("<!-- {words} -->\n").into(),
            Self::Tikz | Self::Pdf => format!("% {words}\n").into(),
            Self::Png => {
                let chunk = format!("tEXtComment\0{words}").into_bytes();
                let [length, check] =
                    [chunk.len() as u32 - 4, crc32fast::hash(&chunk)].map(u32::to_be_bytes);
                [&length[..], &chunk, &check].concat()
            }
            Self::Gif => [&[0x21, 0xFE, words.len() as u8], words.as_bytes(), &[0]].concat(),
        }
    }
}

/// The file with its seal, if its format has room for one. Only what can be made again should be
/// sealed, since a command replaces it without asking.
pub(crate) fn add(mut file: Vec<u8>) -> Vec<u8> {
    if let Some((carrier, place)) = Carrier::of(&file) {
        let seal = carrier.seal(&file[..place], &file[place..]);
        file.splice(place..place, seal);
    }
    file
}

/// Whether the file was sealed, and not a byte of it has changed since.
pub(crate) fn is_intact(file: &[u8]) -> bool {
    Carrier::of(file).is_some_and(|(carrier, end)| {
        let start = end.saturating_sub(carrier.seal(&[], &[]).len());
        file[start..end] == carrier.seal(&file[..start], &file[end..])
    })
}

/// Whether a comment in RON is a seal, intact or not, and so none of a person's.
pub(crate) fn is_comment(comment: &str) -> bool {
    let checksum = comment
        .strip_prefix("// ")
        .and_then(|rest| rest.strip_prefix(WORDS));
    checksum.is_some_and(|digits| {
        digits.len() == 8 && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::{Source, ron_text::Outline};

    #[test]
    fn any_changed_added_or_removed_byte_breaks_a_seal() {
        for plain in [
            &b"(particles: [])\n"[..],
            b"<svg>\n<g/>\n</svg>\n",
            b"% Figure\n\\begin{document}\n\\end{document}\n",
            b"%PDF-1.5\ntrailer\nstartxref\n9\n%%EOF",
            b"\x89PNG\r\n\x1A\npixels\0\0\0\0IEND\xAEB`\x82",
            b"GIF89a;pixels;",
        ] {
            let sealed = add(plain.into());
            assert!(is_intact(&sealed) && !is_intact(plain));
            for place in 0..sealed.len() {
                let (mut changed, mut longer, mut shorter) =
                    (sealed.clone(), sealed.clone(), sealed.clone());
                changed[place] ^= 1;
                longer.insert(place + 1, b' ');
                shorter.remove(place);
                assert!(
                    ![changed, longer, shorter]
                        .iter()
                        .any(|file| is_intact(file)),
                    "{plain:?} at {place}"
                );
            }
        }
    }

    #[test]
    fn tables_and_json_are_left_as_they_are() {
        for plain in ["x,y\n0,0\n", "{\"particles\": []}\n", "0,0\n", ""] {
            assert_eq!(add(plain.into()), plain.as_bytes());
        }
    }

    #[test]
    fn a_persons_words_beside_a_seal_are_a_comment() {
        let sealed = String::from_utf8(add(b"()\n".into())).unwrap();
        let has_comments = |text: &str| {
            let source = Source::decode("a.ron", text.as_bytes()).unwrap();
            Outline::new(&source, &source.text).unwrap().has_comments
        };
        assert!(!has_comments(&sealed) && !has_comments(&sealed.replace('\n', "\r\n")));
        assert!(
            has_comments(&format!("{} and mine", sealed.trim_end()))
                && has_comments(&format!("{sealed}// Mine"))
        );
    }
}
