//! Draws a net for the report, for SVG and for ProM. A large one is drawn several times, from its [`main_paths`] to the whole.

mod flow;
mod layers;
mod layout;
mod main_paths;
mod picture;
mod shapes;

use self::flow::NetFlow;
use self::picture::Painter;
pub(crate) use self::shapes::{DrawnArc, NetDrawing};
use super::{Activities, WeightCost};
use crate::model::Net;
use crate::run::{Meter, Options, Phase, Result, declare};

/// A net of up to so many transitions opens whole.
const LEGIBLE: usize = 50;
/// A larger one opens with at least so many.
const LEAST_OPENING: usize = 20;
/// It then grows until it has one of these shares of all steps and that many transitions, or until the last size.
const OPENINGS: [(f64, usize); 3] = [(0.9, LEAST_OPENING), (0.6, 32), (0.0, 70)];
/// A drawing shows three digits, and an unbounded net is slow to give more.
const TOLERANCE: f64 = 1e-5;

pub(crate) const KEY: &str = "A box is an activity. Its percentage is the chance of going this way at the choice above it, the number \
    with × is how often that happens in a case, and a time is the mean wait before it. All are the net's numbers, and no counts in \
    a log. Deeper green is more often, and dashed grey is under 1 in 10,000 cases. Dark boxes are silent steps. Round shapes are \
    the places between steps, with the share that takes a way that is not drawn.";

declare! {
    #[java("NetDrawing.Series")]
    /// A net in more and more detail.
    #[derive(Clone, Debug)]
    pub(crate) struct NetDrawings {
        /// From the fewest transitions up. The last is the whole net, unless that is too large to draw.
        pub drawings: Vec<NetDrawing>,
        /// The index of the one to show first.
        pub opening: usize,
        /// By transition, how often it fires in a case.
        pub firings: Vec<f64>,
        /// If not, those are lower bounds.
        pub is_close: bool,
        /// What the shapes and numbers mean.
        pub key: String,
    }
}

/// Which drawings to make.
#[derive(Clone, Copy)]
pub(crate) enum Extent {
    Series,
    Opening,
    AtMost(usize),
}

/// The `known` firings spare solving the net, and `costs` is by transition or empty.
pub(crate) fn draw(
    net: &Net,
    known: Option<&Activities>,
    costs: &[WeightCost],
    extent: Extent,
    options: &Options<'_>,
) -> Result<NetDrawings> {
    let loose =
        Options { wide_bounds: true, tolerance: options.tolerance.max(TOLERANCE), ..*options };
    let meter = &Meter::start(&loose, Phase::Exploring)?;
    let flow = meter.attempt_stage(0.8, || NetFlow::new(net, known, meter))?;
    let painter = Painter { flow: &flow, waits: net.waits(), costs };
    let paths = main_paths::busiest_first(net, &flow.firings);
    let order = paths.concat();
    let mut ends: Vec<usize> = paths
        .iter()
        .scan(0, |end, path| Some(*end + path.len()).inspect(|own| *end = *own))
        .collect();
    ends.extend(ends.is_empty().then_some(0));
    // The first path is shown however long it is.
    let up_to = |most: usize| ends[ends.partition_point(|&end| end <= most).saturating_sub(1)];
    let is_enough = |&end: &usize| {
        OPENINGS.iter().any(|&(share, size)| {
            end >= size && (share == 0.0 || painter.share_of_steps(&order[..end]) >= share)
        })
    };
    let opening = ends
        .iter()
        .copied()
        .find(is_enough)
        .filter(|_| order.len() > LEGIBLE)
        .unwrap_or(order.len());
    let mut sizes = match extent {
        Extent::Opening => vec![opening],
        Extent::AtMost(most) => vec![up_to(most)],
        Extent::Series => {
            let doubled = std::iter::successors(Some(opening.max(1)), |size| Some(2 * size));
            let between = doubled.take_while(|size| 3 * size < 2 * order.len()).map(up_to);
            let fewer = (opening >= LEAST_OPENING).then(|| up_to(opening / 2));
            fewer.into_iter().chain(between).chain([opening, order.len()]).collect()
        }
    };
    sizes.sort_unstable();
    sizes.dedup();
    let mut drawings = Vec::new();
    for size in sizes {
        let Some(drawing) = painter.draw(&order[..size], meter)? else { break };
        drawings.push(drawing);
    }
    let opening = drawings.iter().rposition(|own| own.transitions <= opening).unwrap_or(0);
    Ok(NetDrawings {
        drawings,
        opening,
        is_close: flow.is_close(),
        firings: flow.firings,
        key: KEY.to_owned(),
    })
}
