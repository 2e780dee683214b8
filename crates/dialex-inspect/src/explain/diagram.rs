//! Railroad diagrams.

use dialex_ir::{Count, Direction, Greed};
use railroad::{
    Annotation, Choice, Comment, Diagram, Empty, LabeledBox, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Stylesheet, Terminal,
};

use super::part::{Part, Shape};

type Track = Box<dyn Node>;

/// A sequence that is wider than this many pixels goes on in a new row.
const WIDEST_ROW: i64 = 520;

/// Drawing recurses, and nobody could follow a deeper picture.
const DEEPEST: usize = 80;

/// The stock sheet gives fonts in a shorthand that some renderers ignore.
const STYLE: &str = "
svg.railroad text { font-family: monospace; font-size: 13px; }
svg.railroad text.comment { font-size: 11px; font-style: italic; }
svg.railroad .nonterminal text { font-weight: normal; }
svg.railroad .nonterminal rect { fill: #dcebfa; }
svg.railroad .nonterminal[data-check] rect { fill: #ffffff; stroke-width: 1px; }
";

pub(super) fn svg(root: &Part) -> String {
    let line: Vec<Track> = vec![Box::new(SimpleStart), track(root, 0), Box::new(SimpleEnd)];
    let mut diagram =
        Diagram::new_with_stylesheet(Sequence::new(line), &Stylesheet::LightRendersafe);
    diagram.add_css(STYLE);
    format!("{diagram}\n")
}

fn track(part: &Part, depth: usize) -> Track {
    if depth == DEEPEST {
        return Box::new(NonTerminal::new("… (nested too deeply to draw)".into()));
    }
    let words = part.words.clone();
    let mut children: Vec<Track> = part
        .children
        .iter()
        .map(|child| track(child, depth + 1))
        .collect();
    // The nodes of `railroad` all have `attr`, but no trait for it.
    macro_rules! placed {
        ($node:expr) => {{
            let mut node = $node;
            if let Some(span) = part.span {
                let place = format!("{} {}", span.start, span.end);
                node.attr("data-span".into()).or_insert(place);
            }
            Box::new(node)
        }};
    }
    match part.shape {
        // SVG would merge ordinary spaces.
        Shape::Text => placed!(Terminal::new(words.replace(' ', "\u{A0}"))),
        Shape::Described => placed!(NonTerminal::new(words)),
        Shape::Check => {
            let mut check = NonTerminal::new(words);
            check.attr("data-check".into()).or_default();
            placed!(check)
        }
        Shape::Empty => Box::new(Empty),
        Shape::Sequence => rows(children),
        Shape::Choice => placed!(Choice::new(children)),
        Shape::Repeat(count, greed) => placed!(Sequence::new(vec![repeated(
            children.remove(0),
            count,
            greed,
            words
        )])),
        Shape::Look(direction) => {
            let body = LabeledBox::new(children.remove(0), Comment::new(words));
            placed!(match direction {
                Direction::Ahead => Annotation::new_ahead(body),
                Direction::Behind => Annotation::new_behind(body),
            })
        }
        Shape::Frame => placed!(LabeledBox::new(children.remove(0), Comment::new(words))),
    }
}

fn rows(items: Vec<Track>) -> Track {
    let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
    for item in items {
        let own = item.compute_geometry().width;
        if width + own > WIDEST_ROW && !row.is_empty() {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            width = 0;
        }
        width += own;
        row.push(item);
    }
    if rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}

/// The rails alone say `?`, `*` and `+`; any other repeat is labelled with its `words`.
fn repeated(body: Track, count: Count, greed: Greed, words: String) -> Track {
    let is_plain =
        greed != Greed::Lazy && [Count::OPTIONAL, Count::STAR, Count::PLUS].contains(&count);
    let rounds: Track = match (count.max, is_plain) {
        (Some(0 | 1), true) => body,
        (Some(0 | 1), false) => Box::new(LabeledBox::new(body, Comment::new(words))),
        (_, true) => Box::new(Repeat::new(body, Empty)),
        (_, false) => Box::new(Repeat::new(body, Comment::new(words))),
    };
    match count.min {
        0 => Box::new(Optional::new(rounds)),
        _ => rounds,
    }
}
