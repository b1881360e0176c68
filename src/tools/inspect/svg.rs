//! A small SVG writer. Shapes carry only classes; `picture.css` styles them.

use unicode_width::UnicodeWidthStr;

use super::escape;

pub const STYLE: &str = include_str!("picture.css");

/// The width of a character in the usual font, a 13-pixel monospace.
pub const CHARACTER: f64 = 7.85;
/// The baseline of text lies this far below the middle of its letters.
const BASELINE: f64 = 4.5;
const MARGIN: f64 = 16.0;

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy)]
pub enum Heading {
    Left,
    Down,
    Right,
}

/// A picture grows to hold its rectangles and lines. Nothing may lie left of or above the origin.
#[derive(Default)]
pub struct Picture {
    shapes: String,
    far_corner: Point,
}

pub fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

pub fn text_width(text: &str) -> f64 {
    text.width() as f64 * CHARACTER
}

/// The width of text of the class `small`.
pub fn small_text_width(text: &str) -> f64 {
    text_width(text) * 10.0 / 13.0
}

impl Picture {
    /// Groups shapes. The explorer lights the group with the source line that it stands for.
    pub fn group(&mut self, class: &str, line: Option<usize>, draw: impl FnOnce(&mut Picture)) {
        let line = line.map_or(String::new(), |line| format!(" data-line=\"{line}\""));
        self.shapes += &format!("<g class=\"{class}\"{line}>");
        draw(self);
        self.shapes += "</g>\n";
    }

    pub fn rectangle(&mut self, Point { x, y }: Point, width: f64, height: f64, rounding: f64) {
        self.include(point(x + width, y + height));
        self.shapes += &format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height}" rx="{rounding}"/>"#
        );
    }

    /// Writes `text`, which starts at `start` and has the middle of its letters at that height.
    pub fn text(&mut self, class: &str, start: Point, text: &str) {
        let x = start.x;
        let y = start.y + BASELINE;
        let text = escape::markup(text);
        self.shapes += &format!(r#"<text class="{class}" x="{x:.1}" y="{y:.1}">{text}</text>"#);
    }

    /// Draws straight lines through `points`.
    pub fn line(&mut self, class: &str, points: &[Point]) {
        self.path(class, 'L', points);
    }

    /// Draws a Bézier curve, given its start, two control points and its end.
    pub fn curve(&mut self, class: &str, points: [Point; 4]) {
        self.path(class, 'C', &points);
    }

    pub fn arrowhead(&mut self, class: &str, tip: Point, heading: Heading) {
        let wings = match heading {
            Heading::Left => " 6-3v6",
            Heading::Down => "-3-6h6",
            Heading::Right => "-6-3v6",
        };
        let Point { x, y } = tip;
        self.shapes += &format!(r#"<path class="{class} head" d="M{x:.1} {y:.1}l{wings}z"/>"#);
    }

    /// The picture as an element, for a page that has the style sheet.
    pub fn element(&self) -> String {
        self.wrapped("")
    }

    /// The picture as a standalone file.
    pub fn document(&self) -> String {
        let paper = format!(
            r#"<rect x="-{MARGIN}" y="-{MARGIN}" width="100%" height="100%" fill="white"/>"#
        );
        self.wrapped(&format!("<style>\n{STYLE}</style>\n{paper}\n"))
    }

    fn wrapped(&self, preamble: &str) -> String {
        let Point { x, y } = self.far_corner;
        let [width, height] = [x, y].map(|length| (length + 2.0 * MARGIN).ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"picture\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\">\n\
             {preamble}{}</svg>\n",
            self.shapes
        )
    }

    fn path(&mut self, class: &str, command: char, points: &[Point]) {
        points.iter().for_each(|&point| self.include(point));
        let points: Vec<_> = points.iter().map(|Point { x, y }| format!("{x:.1} {y:.1}")).collect();
        let data = format!("M{}{command}{}", points[0], points[1..].join(" "));
        self.shapes += &format!("<path class=\"{class}\" d=\"{data}\"/>\n");
    }

    /// Makes the picture large enough to hold a point. Every shape but text does so by itself.
    pub fn include(&mut self, Point { x, y }: Point) {
        self.far_corner = point(self.far_corner.x.max(x), self.far_corner.y.max(y));
    }
}
