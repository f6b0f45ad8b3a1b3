//! `export`.

use std::fs;

use crate::program::Folder;

#[test]
fn every_format_comes_out_the_same_twice() {
    let folder = Folder::new();
    for (extension, start) in
        [("svg", &b"<svg"[..]), ("pdf", b"%PDF"), ("png", b"\x89PNG"), ("tex", b"%"), ("gif", b"GIF89a")]
    {
        let [one, other] = ["one", "other"].map(|name| {
            folder.run(&format!("export rhombus --step end --frames 3 --scale 30 -o {name}.{extension}"), 0);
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
    assert!(folder.read("frame-0001.svg") != folder.read("frame-0003.svg") && !folder.path("frame-0004.svg").exists());
    folder.run("export pair --from 2 --step 4 --scale 20 -o pair.gif", 0);
    let frames = gif::DecodeOptions::new().read_info(fs::File::open(folder.path("pair.gif")).unwrap()).unwrap();
    assert_eq!(frames.into_iter().map(Result::unwrap).count(), 3);
}

#[test]
fn a_name_stays_text() {
    let folder = Folder::new();
    folder.write("odd.ron", r#"(name: "<b> & 5% \\input{x} $_#\u{1}", particles: [(at: (0, 0)), (at: (8, 0))])"#);
    for extension in ["svg", "tex", "pdf", "png"] {
        folder.run(&format!("export odd.ron -o odd.{extension}"), 0);
    }
    let (svg, tikz) = (folder.read("odd.svg"), folder.read("odd.tex"));
    assert!(svg.contains(r"&lt;b&gt; &amp; 5% \input{x} $_#") && !svg.contains('\u{1}'), "{svg}");
    assert!(tikz.contains(r"\textless{}b\textgreater{} \& 5\% \textbackslash{}input\{x\} \$\_\#"), "{tikz}");
}

#[test]
fn figure_1_in_tikz_has_each_edge_under_a_named_style() {
    let folder = Folder::new();
    folder.run("export figure-1 --overlays -o figure.tex", 0);
    let tikz = folder.read("figure.tex");
    let drawn =
        ["grey edge", "light-blue edge", "dark-blue edge"].map(|style| tikz.matches(&format!("[{style}]")).count());
    assert_eq!(drawn, [25, 6, 3], "{tikz}");
}
