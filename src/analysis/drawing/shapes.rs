//! A drawing as plain shapes, which SVG and Swing only have to paint.

use super::layout::Spot;
use crate::analysis::wording::wrapped;
use crate::run::declare;

const PADDING: f64 = 6.0;
const LINE_HEIGHT: f64 = 1.2;
const LETTERS_IN_LINE: usize = 22;
const MOST_LINES: usize = 3;

declare! {
    #[java("NetDrawing")]
    /// A net, or its main paths, laid out from the top down. In Java this is no part of the API.
    #[derive(Clone, Debug)]
    pub(crate) struct NetDrawing {
        /// In pixels, as all lengths are.
        pub width: f64,
        /// See the width.
        pub height: f64,
        /// How many transitions it has.
        pub transitions: usize,
        /// What it shows of the net, in a sentence.
        pub caption: String,
        /// The least important first. They go under the nodes.
        pub arcs: Vec<DrawnArc>,
        /// A place with a token comes first.
        pub nodes: Vec<DrawnNode>,
    }
}

declare! {
    #[java("NetDrawing.Node")]
    /// A place or a transition. Its colours are 0xRRGGBB.
    #[derive(Clone, Debug, Default)]
    pub(crate) struct DrawnNode {
        /// Its index, unless it is a place, which has round ends.
        pub transition: Option<usize>,
        /// Of its left side.
        pub x: f64,
        /// Of its top.
        pub y: f64,
        /// Of its box.
        pub width: f64,
        /// Of its box.
        pub height: f64,
        /// Its text, with each line in the middle.
        pub lines: Vec<DrawnLine>,
        /// Its whole name.
        pub title: String,
        /// Inside.
        pub fill: u32,
        /// Of its border.
        pub border: u32,
        /// Whether that is dashed.
        pub is_dashed: bool,
    }
}

declare! {
    #[java("NetDrawing.Line")]
    /// One line of a node's text.
    #[derive(Clone, Debug)]
    pub(crate) struct DrawnLine {
        /// It has no control characters.
        pub text: String,
        /// Of its font.
        pub size: f64,
        /// Its baseline, below the node's top.
        pub down: f64,
        /// As 0xRRGGBB.
        pub colour: u32,
    }
}

declare! {
    #[java("NetDrawing.Arc")]
    /// An arrow. Points are given as x and y in turn.
    #[derive(Clone, Debug)]
    pub(crate) struct DrawnArc {
        /// Its start, and then three points for each cubic piece.
        pub curve: Vec<f64>,
        /// The three corners of its head.
        pub head: Vec<f64>,
        /// Of its line.
        pub width: f64,
        /// As 0xRRGGBB.
        pub colour: u32,
        /// Whether its line is dashed.
        pub is_dashed: bool,
        /// Its tokens or its kind, to stand right of the head. It is empty for a plain arc.
        pub remark: String,
    }
}

impl DrawnNode {
    /// Breaks a long text between words, and cuts a very long one short.
    pub(super) fn add_name(&mut self, name: &str, size: f64, colour: u32) {
        let lines = wrapped(&legible(name), LETTERS_IN_LINE);
        let is_cut = lines.len() > MOST_LINES;
        for (index, line) in lines.iter().take(MOST_LINES).enumerate() {
            let shown: String = line.chars().take(2 * LETTERS_IN_LINE).collect();
            let has_more = shown != *line || (is_cut && index == MOST_LINES - 1);
            self.add_line(shown + if has_more { "…" } else { "" }, size, colour);
        }
    }

    pub(super) fn add_line(&mut self, text: String, size: f64, colour: u32) {
        let above = self
            .lines
            .last()
            .map_or(PADDING / 2.0, |last| last.down + (LINE_HEIGHT - 0.95) * last.size);
        self.lines.push(DrawnLine { text, size, down: above + 0.95 * size, colour });
    }

    /// What its text needs, or else the `least`.
    pub(super) fn size(&self, least: Spot) -> Spot {
        let widths = self
            .lines
            .iter()
            .map(|line| line.size * line.text.chars().map(advance).sum::<f64>() + 2.0 * PADDING);
        let height = self
            .lines
            .last()
            .map_or(0.0, |last| last.down + (LINE_HEIGHT - 0.95) * last.size + PADDING / 2.0);
        [widths.fold(least[0], f64::max), height.max(least[1])]
    }
}

/// With a blank for each character that XML cannot hold or that shows nothing.
pub(super) fn legible(name: &str) -> String {
    name.replace(|own: char| own.is_control() || matches!(own, '\u{fffe}' | '\u{ffff}'), " ")
}

/// About its width at size 1 in DejaVu Sans, the widest font that a browser is likely to take for Arial.
fn advance(letter: char) -> f64 {
    match letter {
        _ if " ',.:;/·IJijl".contains(letter) => 0.32,
        _ if "!()[]-frt".contains(letter) => 0.4,
        _ if "#&+<=>^~×→Mw".contains(letter) => 0.85,
        'm' | 'W' | '%' | '@' | '…' | '\u{1100}'..='\u{11ff}' | '\u{2e80}'.. => 1.0,
        _ if !letter.is_ascii() && letter.is_uppercase() => 0.85,
        _ if !letter.is_ascii() => 0.68,
        _ if letter.is_uppercase() => 0.73,
        _ => 0.62,
    }
}
