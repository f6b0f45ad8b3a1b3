//! `export`.

use std::{collections::HashMap, fs};

use crate::program::Folder;

#[test]
fn every_format_comes_out_the_same_twice() {
    let folder = Folder::new();
    for (extension, start) in [
        ("svg", &b"<svg"[..]),
        ("pdf", b"%PDF"),
        ("png", b"\x89PNG"),
        ("tex", b"%"),
        ("gif", b"GIF89a"),
    ] {
        let [one, other] = ["one", "other"].map(|name| {
            folder.run(
                &format!("export rhombus --step end --frames 3 --scale 30 -o {name}.{extension}"),
                0,
            );
            fs::read(folder.path(&format!("{name}.{extension}"))).unwrap()
        });
        assert!(one == other && one.starts_with(start), "{extension}");
    }
}

#[test]
fn a_range_is_a_gif_or_numbered_frames() {
    let folder = Folder::new();
    folder.run("export pair --from 2 --step 4 -o frame.svg", 0);
    folder.run("export pair --step 4 -o last.svg", 0);
    assert!(
        folder.read("frame-0001.svg") != folder.read("frame-0003.svg")
            && !folder.path("frame-0004.svg").exists()
    );
    folder.run("export pair --from 2 --step 4 --scale 20 -o pair.gif", 0);
    let frames = gif::DecodeOptions::new()
        .read_info(fs::File::open(folder.path("pair.gif")).unwrap())
        .unwrap();
    assert_eq!(frames.into_iter().map(Result::unwrap).count(), 3);
}

#[test]
fn a_name_stays_text() {
    let folder = Folder::new();
    folder.write(
        "odd.ron",
        r#"(name: "<b> & 5% \\input{x} $_#\u{1}", particles: [(at: (0, 0)), (at: (8, 0))])"#,
    );
    for extension in ["svg", "tex", "pdf", "png"] {
        folder.run(&format!("export odd.ron -o odd.{extension}"), 0);
    }
    let (svg, tikz) = (folder.read("odd.svg"), folder.read("odd.tex"));
    assert!(
        svg.contains(r"&lt;b&gt; &amp; 5% \input{x} $_#") && !svg.contains('\u{1}'),
        "{svg}"
    );
    assert!(
        tikz.contains(r"\textless{}b\textgreater{} \& 5\% \textbackslash{}input\{x\} \$\_\#"),
        "{tikz}"
    );
}

#[test]
fn figure_1_in_tikz_has_each_edge_under_a_named_style() {
    let folder = Folder::new();
    folder.run("export figure-1 --overlays sees -o figure.tex", 2);
    folder.run("export figure-1 --overlays -o figure.tex", 0);
    let tikz = folder.read("figure.tex");
    let drawn = ["grey edge", "light-blue edge", "dark-blue edge"]
        .map(|style| tikz.matches(&format!("[{style}]")).count());
    assert_eq!(drawn, [25, 6, 3], "{tikz}");
}

fn png_size(folder: &Folder, name: &str) -> [u32; 2] {
    let bytes = fs::read(folder.path(name)).unwrap();
    [16, 20].map(|at| u32::from_be_bytes(bytes[at..at + 4].try_into().unwrap()))
}

#[test]
fn frames_have_one_even_size() {
    let folder = Folder::new();
    for scale in [31, 47, 77] {
        folder.run(
            &format!("export row-of-four --from 0 --frames 3 --scale {scale} -o f.png"),
            0,
        );
        let sizes = [1, 2, 3].map(|frame| png_size(&folder, &format!("f-000{frame}.png")));
        assert!(
            sizes
                .iter()
                .all(|&size| size == sizes[0] && size.map(|side| side % 2) == [0, 0]),
            "{sizes:?}"
        );
    }
}

#[test]
fn an_svg_needs_no_font_and_a_pdf_suits_pdflatex() {
    let folder = Folder::new();
    folder.run("export pair -o pair.svg", 0);
    let svg = folder.read("pair.svg");
    assert_eq!(
        svg.matches("<text").count(),
        svg.matches("fill-opacity=\"0\">").count()
    );
    assert!(svg.contains(">A pair</text>") && svg.matches("<use ").count() > 50);
    folder.run("export pair -o pair.pdf", 0);
    assert!(
        fs::read(folder.path("pair.pdf"))
            .unwrap()
            .starts_with(b"%PDF-1.5")
    );
}

#[test]
fn tikz_too_large_for_pdflatex_gets_a_warning() {
    let folder = Folder::new();
    folder.run("generate porous --count 2000 -o large.ron", 0);
    assert!(
        folder
            .run("export large.ron -o large.tex", 0)
            .err
            .contains("pdflatex runs out of memory")
    );
    assert_eq!(folder.run("export sponge -o small.tex", 0).err, "");
}

#[test]
fn a_gif_keeps_its_rate_and_says_how() {
    let folder = Folder::new();
    assert!(
        folder
            .run(
                "export figure-1 --frames 31 --fps 30 --scale 4 --bare -o a.gif",
                0
            )
            .err
            .contains("3 or 4")
    );
    let frames = gif::DecodeOptions::new()
        .read_info(fs::File::open(folder.path("a.gif")).unwrap())
        .unwrap();
    assert_eq!(
        frames
            .into_iter()
            .take(30)
            .map(|frame| frame.unwrap().delay)
            .sum::<u16>(),
        100
    );
}

#[test]
fn the_ground_can_be_left_out_and_a_legend_put_in() {
    let folder = Folder::new();
    let alphas = ["", "--transparent"].map(|flag| {
        folder.run(&format!("export pair {flag} -o a.png"), 0);
        resvg::tiny_skia::Pixmap::load_png(folder.path("a.png"))
            .unwrap()
            .pixels()[0]
            .alpha()
    });
    assert_eq!(alphas, [255, 0]);
    folder.run("export figure-1 --step 6000 --legend --bare -o a.svg", 0);
    let listed = ["dark-blue edge", "label in transit", "tree building"]
        .map(|words| folder.read("a.svg").contains(&format!(">{words}<")));
    assert_eq!(listed, [true, true, false]);
    folder.run("export figure-1 --from 0 --frames 2 --legend -o f.png", 0);
    assert_eq!(
        png_size(&folder, "f-0001.png"),
        png_size(&folder, "f-0002.png")
    );
}

#[test]
fn a_story_lasts_about_a_minute_and_marks_what_it_names() {
    let folder = Folder::new();
    folder.run(
        "export figure-1 -o story.gif --pace story --fps 1 --scale 12 --bare",
        0,
    );
    let mut decoder =
        gif::Decoder::new(std::fs::File::open(folder.path("story.gif")).unwrap()).unwrap();
    let delays: Vec<_> =
        std::iter::from_fn(|| decoder.read_next_frame().unwrap().map(|frame| frame.delay))
            .collect();
    assert!(
        (3000..=12_000).contains(&delays.iter().sum::<u16>())
            && delays.iter().any(|&delay| delay >= 400)
    );

    folder.run(
        "export figure-1 -o win.svg --pace story --fps 1 --from 3425 --step 3500",
        0,
    );
    let (resting, hurrying) = (folder.read("win-0001.svg"), folder.read("win-0007.svg"));
    assert!(
        resting.contains(">West wins<")
            && resting.contains("C beats E")
            && !resting.contains("Hurrying")
    );
    assert!(hurrying.contains("C beats E") && !folder.path("win-0009.svg").exists());
    assert!(
        folder
            .run("export figure-1 -o fast.gif --pace story --fps 50", 2)
            .err
            .contains("fewer frames a second")
    );
    assert!(
        folder
            .run("export figure-1 -o both.gif --pace story --frames 9", 2)
            .err
            .contains("--frames")
    );
}

#[test]
fn each_view_exports_its_own_figure() {
    let folder = Folder::new();
    for (view, words) in [
        ("space-time --step 300 --focus 10,4", "could have caused it"),
        ("space-time --step 300 --lanes tour", "No tree yet"),
        ("encodings", "C beats E"),
        ("tournament", "draws with itself"),
        ("algorithm --step 3425", "TreeComparisons"),
    ] {
        folder.run(
            &format!("export figure-1 -o view.svg --bare --view {view}"),
            0,
        );
        assert!(folder.read("view.svg").contains(words), "{view}");
    }
    assert!(
        folder
            .run(
                "export hexagon -o no.svg --view tournament --protocol erosion",
                2
            )
            .err
            .contains("has no view")
    );
    assert!(
        folder
            .run("export hexagon -o no.svg --focus 40,0", 2)
            .err
            .contains("no particle")
    );
    assert!(!folder.path("no.svg").exists());
}

#[test]
fn tikz_keeps_apart_two_paints_of_one_name() {
    let folder = Folder::new();
    folder.run(
        "export thread --protocol compression --step 100 --view perimeter -o p.tex",
        0,
    );
    let tikz = folder.read("p.tex");
    let levels = tikz.lines().filter(|line| line.starts_with("  level"));
    assert_eq!(
        levels
            .map(|style| style.contains("dash"))
            .collect::<Vec<_>>(),
        [true, false]
    );
}

/// What a reader finds on a PDF's pages, by the fonts' own tables of meanings.
fn pdf_text(folder: &Folder, name: &str) -> String {
    let file = String::from_utf8_lossy(&fs::read(folder.path(name)).unwrap()).into_owned();
    let unhex = |digits: &str, width: usize| -> Vec<u16> {
        let number = |at| u16::from_str_radix(&digits[at..at + width], 16).unwrap();
        (0..digits.len()).step_by(width).map(number).collect()
    };
    let pair = |line: &str| {
        let (code, meaning) = line
            .strip_prefix('<')?
            .strip_suffix('>')?
            .split_once("> <")?;
        Some((
            unhex(code, 2)[0],
            String::from_utf16(&unhex(meaning, 4)).unwrap(),
        ))
    };
    let tables = file
        .split("endcodespacerange")
        .skip(1)
        .map(|rest| rest.split("endcmap").next().unwrap());
    let fonts: Vec<HashMap<_, _>> = tables
        .map(|table| table.lines().filter_map(pair).collect())
        .collect();
    let (mut text, mut font) = (String::new(), 0);
    for line in file.lines() {
        if let Some(rest) = line.strip_prefix("/unseen") {
            font = rest.split(' ').next().unwrap().parse().unwrap();
        } else if let Some(shown) = line.strip_suffix(" Tj") {
            let inside = &shown[1..shown.len() - 1];
            let codes = if shown.starts_with('<') {
                unhex(inside, 2)
            } else {
                inside.bytes().map(u16::from).collect()
            };
            text.extend(codes.iter().map(|code| fonts[font][code].as_str()));
        }
    }
    text
}

#[test]
fn a_pdf_holds_its_text_as_it_was_written() {
    let folder = Folder::new();
    let many: String = ('\u{4E00}'..'\u{4E50}').collect();
    let words = format!("Выборы: μ ≤ 3, Dvořák, 𝒪(n³), {many}");
    folder.write(
        "lesson.ron",
        format!(r#"(version: 2, title: "T", stops: [(run: (scene: "pair"), text: "{words}")])"#),
    );
    folder.write(
        "scene.ron",
        format!(r#"(name: "x שלום y", description: "{words}", particles: [(at: (0, 0))])"#),
    );
    for input in ["lesson.ron", "scene.ron"] {
        folder.run(&format!("export {input} -o a.pdf"), 0);
        assert!(
            pdf_text(&folder, "a.pdf")
                .replace(' ', "")
                .contains(&words.replace(' ', "")),
            "{input}"
        );
    }
    // From left to right, as readers expect it.
    assert!(pdf_text(&folder, "a.pdf").contains("x \u{5DD}\u{5D5}\u{5DC}\u{5E9} y"));
    folder.run("sweep line --sizes 2,4 --seeds 1 --plot plot.pdf", 0);
    assert!(pdf_text(&folder, "plot.pdf").contains("particles, n"));
}

#[test]
fn slides_have_a_bookmark_for_each_stop() {
    let folder = Folder::new();
    let stops = r#"(run: (scene: "pair"), text: "{=particles} wait"), (text: "", question: (ask: "Who?", answer: FinalLeader))"#;
    folder.write(
        "lesson.ron",
        format!(r#"(version: 2, title: "T", stops: [{stops}])"#),
    );
    folder.run("export lesson.ron -o a.pdf", 0);
    let file = String::from_utf8_lossy(&fs::read(folder.path("a.pdf")).unwrap()).into_owned();
    assert!(
        ["/Outlines", "/Title (1. 2 wait)", "/Title (2. Who?)"]
            .iter()
            .all(|part| file.contains(part))
    );
    assert_eq!(file.matches("/Dest [").count(), 2);
}

#[test]
fn a_sign_that_cannot_be_drawn_is_named_and_mathematics_is_not() {
    let folder = Folder::new();
    for (words, is_lacking) in [("∀ p ∈ S ▸ ⌊√n⌋ ⇒ ∞, ℕ ⊆ ℤ", false), ("∀ 中", true)]
    {
        folder.write(
            "scene.ron",
            format!(r#"(name: "{words}", particles: [(at: (0, 0))])"#),
        );
        folder.write(
            "lesson.ron",
            format!(
                r#"(version: 2, title: "T", stops: [(run: (scene: "pair"), text: "{words}")])"#
            ),
        );
        let outputs = [
            "a.svg",
            "a.pdf",
            "a.png",
            "a.tex",
            "a.gif --frames 2",
            "f.svg --from 0 --frames 2",
        ];
        let exports = outputs.map(|output| format!("export scene.ron -o {output}"));
        let others = [
            "info scene.ron",
            "info lesson.ron",
            "info lesson.ron --json",
            "export lesson.ron -o b.pdf",
        ];
        for line in exports.iter().map(String::as_str).chain(others) {
            let said = folder.run(line, 0).err;
            let found =
                ["warning", "lack 中 (U+4E2D), so"].map(|words| said.matches(words).count());
            assert_eq!(found, [usize::from(is_lacking); 2], "{line}: {said}");
        }
    }
    assert_eq!(folder.run("export scene.ron --bare -o a.svg", 0).err, "");
    let question = r#"question: (ask: "Who?", answer: FinalLeader, hint: "א")"#;
    folder.write(
        "hint.ron",
        format!(
            r#"(version: 2, title: "T", stops: [(run: (scene: "pair"), text: "", {question})])"#
        ),
    );
    assert!(folder.run("info hint.ron", 0).err.contains("U+05D0"));
}

#[test]
fn a_scale_is_obeyed_up_to_a_limit_that_is_named() {
    let folder = Folder::new();
    folder.run("generate line --count 10 -o short.ron", 0);
    assert_eq!(
        folder
            .run("export short.ron --bare --scale 400 -o a.png", 0)
            .err,
        ""
    );
    assert_eq!(png_size(&folder, "a.png"), [4240, 640]);

    folder.run("generate line --count 2000 -o long.ron", 0);
    assert!(
        folder
            .run("export long.ron --bare -o a.png", 0)
            .err
            .contains("too large to show its detail in 2,400")
    );
    assert_eq!(
        folder
            .run("export long.ron --bare --scale 5 -o a.png", 0)
            .err,
        ""
    );
    assert_eq!(png_size(&folder, "a.png"), [10_004, 8]);
    assert!(
        folder
            .run("export long.ron --bare --scale 80 -o a.png", 0)
            .err
            .contains("the limit is 12,000 pixels")
    );
    assert_eq!(png_size(&folder, "a.png")[0], 12_000);

    folder.run("generate hexagon --radius 10 -o wide.ron", 0);
    assert!(
        folder
            .run("export wide.ron --bare --scale 400 -o a.svg", 0)
            .err
            .contains("50 million")
    );
}

#[test]
fn a_far_obstacle_is_left_out_with_a_warning() {
    let folder = Folder::new();
    let said = [("near", ""), ("far", "(90000, 0)")].map(|(name, far)| {
        folder.write(
            "a.ron",
            format!("(particles: [(at: (0, 0)), (at: (2, 0))], obstacles: [(6, 0), {far}])"),
        );
        folder.run(&format!("export a.ron -o {name}.svg"), 0).err
    });
    assert!(
        said[0].is_empty() && said[1].contains("leaves out 1 obstacle"),
        "{said:?}"
    );
    assert_eq!(folder.read("far.svg"), folder.read("near.svg"));
    folder.write(
        "lesson.ron",
        r#"(version: 2, title: "T", stops: [(run: (scene: "a.ron"), text: "Far")])"#,
    );
    assert!(
        folder
            .run("export lesson.ron -o a.pdf", 0)
            .err
            .contains("leaves out 1 obstacle")
    );
}

#[test]
fn no_flag_is_ignored_in_silence() {
    let folder = Folder::new();
    for flags in [
        "--frames 10",
        "--pace even",
        "--fps 8",
        "--legend --view algorithm",
        "--lanes tour",
    ] {
        let said = folder.run(&format!("export pair {flags} -o a.svg"), 0).err;
        assert!(
            said.contains(&format!("{} is not used", flags.split(' ').next().unwrap())),
            "{flags}: {said}"
        );
    }
    assert!(
        !folder
            .run("export pair --frames 5 --from 0 -o a.svg", 0)
            .err
            .contains("warning")
    );
    assert!(folder.path("a-0005.svg").exists() && !folder.path("a-0006.svg").exists());
    folder.write(
        "lesson.ron",
        r#"(version: 2, title: "T", stops: [(run: (scene: "pair"), text: "One")])"#,
    );
    for flag in [
        "--scale 80",
        "--legend",
        "--fps 8",
        "--pace even",
        "--view canvas",
    ] {
        assert!(
            folder
                .run(&format!("export lesson.ron {flag} -o a.pdf"), 0)
                .err
                .contains("is not used"),
            "{flag}"
        );
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_export_says_what_it_wrote() {
    let folder = Folder::new();
    let mut command = folder.command("export figure-1 --from 0 --frames 2000 -o f.png");
    let mut child = command
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    while !folder.path("f-0001.png").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let (said, written) = (
        String::from_utf8(output.stderr).unwrap(),
        folder.path("").read_dir().unwrap().count(),
    );
    assert!(
        output.status.code() == Some(1)
            && said.contains(&format!("wrote {written} of 2,000 frames")),
        "{said}"
    );
}
