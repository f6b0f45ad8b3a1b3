//! What a user may say about how another program's file is to be read.

/// How a pair of numbers names a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Layout {
    /// East is (1, 0) and North-East is (0, 1)
    Axial,
    /// East is (2, 0) and North-East is (1, 1)
    Paper,
    /// Column and row; rows count downwards, and the odd ones are shifted right
    OddR,
    /// The same, with the even rows shifted right
    EvenR,
}

// The default leaves everything to the file. A doc comment here would become every command's help.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::Args)]
pub(crate) struct Reading {
    /// How a table or a list names its cells [default: by its header and its numbers]
    #[arg(long)]
    pub(crate) layout: Option<Layout>,
    /// Contract expanded particles into their heads, or into their tails if the shape would split
    #[arg(long)]
    pub(crate) contract: bool,
}

impl Reading {
    pub(crate) fn in_layout(self, layout: Layout) -> Self {
        Self {
            layout: Some(layout),
            ..self
        }
    }

    /// For a button that offers it. Contracting is asked about after the layout is known.
    #[cfg(any(test, feature = "gui"))]
    pub(crate) fn label(self) -> &'static str {
        match self.layout {
            _ if self.contract => "Contract the particles",
            Some(Layout::Axial) => "Axial coordinates",
            Some(Layout::Paper) => "The paper's coordinates",
            Some(Layout::OddR) => "Odd rows shifted right",
            Some(Layout::EvenR) => "Even rows shifted right",
            None => "As the file says",
        }
    }
}
