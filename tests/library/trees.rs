//! Process trees and directly-follows models, against a plain rewriting of the tree.

use std::collections::BTreeSet;

use proptest::prelude::*;
use slpn_native::*;

use self::Term::*;
use crate::fixtures::*;

/// A tree, or what is left of one after some steps.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Term {
    Leaf(Option<char>, u8),
    Sequence(Vec<Term>),
    Xor(Vec<Term>),
    And(Vec<Term>),
    Or(Vec<Term>),
    Interleaved(Vec<Term>),
    /// Do and redo.
    Loop(Vec<Term>),
    Optional(Box<Term>),
    Repeated(Box<Term>),
}

impl Term {
    fn can_end(&self) -> bool {
        match self {
            Sequence(all) | And(all) | Interleaved(all) => all.iter().all(Self::can_end),
            Optional(_) | Repeated(_) => true,
            Leaf(..) | Xor(_) | Or(_) | Loop(_) => false,
        }
    }

    /// Each leaf that can go next, with its weight and what is left then.
    fn steps(&self) -> Vec<(Option<char>, u8, Term)> {
        let of = |child: &Term, left: &dyn Fn(Term) -> Term| -> Vec<_> {
            child
                .steps()
                .into_iter()
                .map(|(label, weight, rest)| (label, weight, left(rest)))
                .collect()
        };
        let of_each = |all: &[Term], left: &dyn Fn(Term, Vec<Term>) -> Term| {
            (0..all.len())
                .flat_map(|at| {
                    of(&all[at], &|rest| left(rest, [&all[..at], &all[at + 1..]].concat()))
                })
                .collect()
        };
        let sorted = |mut all: Vec<Term>| {
            all.sort();
            And(all)
        };
        match self {
            Leaf(label, weight) => vec![(*label, *weight, Sequence(Vec::new()))],
            Sequence(all) => {
                let reached = (0..all.len()).take_while(|&at| all[..at].iter().all(Self::can_end));
                reached
                    .flat_map(|at| of(&all[at], &|rest| followed_by(rest, &all[at + 1..])))
                    .collect()
            }
            Xor(all) => of_each(all, &|rest, _| rest),
            And(all) => of_each(all, &|rest, others| sorted([others, vec![rest]].concat())),
            Or(all) => of_each(all, &|rest, others| {
                sorted(others.into_iter().map(|own| Optional(own.into())).chain([rest]).collect())
            }),
            Interleaved(all) => {
                of_each(all, &|rest, others| followed_by(rest, &[Interleaved(others)]))
            }
            Loop(all) => Sequence(vec![
                all[0].clone(),
                Repeated(Sequence(vec![all[1].clone(), all[0].clone()]).into()),
            ])
            .steps(),
            Optional(inner) => inner.steps(),
            Repeated(inner) => of(inner, &|rest| followed_by(rest, std::slice::from_ref(self))),
        }
    }

    fn language(&self, longest: usize) -> BTreeSet<String> {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![(String::new(), self.clone())]);
        while let Some((word, term)) = pending.pop() {
            if word.len() <= longest && seen.insert((word.clone(), term.clone())) {
                pending.extend(
                    term.steps()
                        .into_iter()
                        .map(|(label, _, rest)| (word.chars().chain(label).collect(), rest)),
                );
            }
        }
        seen.into_iter().filter(|(_, term)| term.can_end()).map(|(word, _)| word).collect()
    }

    /// For a tree without silent leaves, in which ending has the weight 2.
    fn probability(&self, word: &str) -> f64 {
        let (steps, ending) = (self.steps(), if self.can_end() { 2.0 } else { 0.0 });
        let total = ending + steps.iter().map(|&(_, weight, _)| f64::from(weight)).sum::<f64>();
        let matching = steps.iter().filter(|(label, ..)| *label == word.chars().next());
        let onwards: f64 = matching
            .map(|(_, weight, rest)| f64::from(*weight) * rest.probability(&word[1..]))
            .sum();
        (if word.is_empty() { ending } else { onwards }) / total
    }

    /// Its words in the line formats, in PTML and in BPMN.
    fn operator(&self) -> ([&str; 3], &[Term]) {
        match self {
            Sequence(all) => (["sequence", "sequence", ""], all),
            Xor(all) => (["xor", "xor", "exclusiveGateway"], all),
            And(all) => (["concurrent", "and", "parallelGateway"], all),
            Or(all) => (["or", "or", "inclusiveGateway"], all),
            Interleaved(all) => (["interleaved", "interleaved", ""], all),
            Loop(all) => (["loop", "xorLoop", "exclusiveGateway"], all),
            _ => (["tau", "automaticTask", "intermediateThrowEvent"], &[]),
        }
    }

    fn counted(&self, is_weighted: bool) -> String {
        let ([word, ..], children) = self.operator();
        match self {
            Leaf(label, weight) => {
                let node = label.map_or(word.into(), |label| format!("activity {label}"));
                if is_weighted { format!("{node}\n{weight}\n") } else { node + "\n" }
            }
            _ => {
                format!("{word}\n{}\n", children.len())
                    + &children.iter().map(|own| own.counted(is_weighted)).collect::<String>()
            }
        }
    }

    fn printed(&self) -> String {
        let sign = match self {
            Leaf(Some(label), _) => return format!("'{label}'"),
            Sequence(_) => "->",
            Xor(_) => "X",
            And(_) => "+",
            Or(_) => "O",
            Interleaved(_) => "<>",
            Loop(_) => "*",
            _ => return "tau".into(),
        };
        format!(
            "{sign}( {} )",
            Vec::from_iter(self.operator().1.iter().map(Self::printed)).join(", ")
        )
    }

    fn indented(&self, depth: usize) -> String {
        let ([word, ..], children) = self.operator();
        let node = if let Leaf(Some(label), _) = self { label.to_string() } else { word.into() };
        format!("{}{node}\n", "\t".repeat(depth))
            + &children.iter().map(|own| own.indented(depth + 1)).collect::<String>()
    }

    fn ptml(&self, id: &str) -> String {
        let ([_, tag, _], children) = self.operator();
        let mut text = match self {
            Leaf(Some(label), _) => format!("<manualTask id=\"{id}\" name=\"{label}\"/>\n"),
            _ => format!("<{tag} id=\"{id}\" name=\"\"/>\n"),
        };
        let exit = matches!(self, Loop(_)).then_some(&Leaf(None, 1));
        for (rank, child) in children.iter().chain(exit).enumerate() {
            text += &format!(
                "<parentsNode sourceId=\"{id}\" targetId=\"{id}{rank}\"/>\n{}",
                child.ptml(&format!("{id}{rank}"))
            );
        }
        text
    }

    /// Adds its elements, and returns the ids of its first node and its last.
    fn bpmn(&self, id: &str, text: &mut String) -> [String; 2] {
        let ([.., tag], children) = self.operator();
        let inner: Vec<[String; 2]> = children
            .iter()
            .enumerate()
            .map(|(rank, own)| own.bpmn(&format!("{id}{rank}"), text))
            .collect();
        let mut ends = [format!("{id}in"), format!("{id}out")];
        let mut flows: Vec<[&str; 2]> = Vec::new();
        match self {
            Leaf(Some(label), _) => *text += &format!("<task id=\"{id}\" name=\"{label}\"/>\n"),
            Leaf(None, _) => *text += &format!("<{tag} id=\"{id}\"/>\n"),
            Sequence(_) => flows.extend(inner.windows(2).map(|pair| [&*pair[0][1], &pair[1][0]])),
            _ => {
                ends.iter().for_each(|own| *text += &format!("<{tag} id=\"{own}\"/>\n"));
                for (rank, [first, last]) in inner.iter().enumerate() {
                    let is_back = usize::from(matches!(self, Loop(_)) && rank == 1);
                    flows.extend([[&*ends[is_back], first], [last, &ends[1 - is_back]]]);
                }
            }
        }
        flows.iter().for_each(|[from, to]| *text += &flow(from, to));
        match self {
            Leaf(..) => ends = [id.into(), id.into()],
            Sequence(_) => ends = [inner[0][0].clone(), inner[inner.len() - 1][1].clone()],
            _ => {}
        }
        ends
    }

    /// In every format that can hold it.
    fn files(&self) -> Vec<String> {
        let mut files = vec![
            format!("<ptml><processTree root=\"n\">\n{}</processTree></ptml>", self.ptml("n")),
            format!("process tree\n{}", self.counted(false)),
            format!("stochastic process tree\n{}2\n", self.counted(true)),
            Sequence(vec![self.clone()]).indented(0),
            Sequence(vec![self.clone(), Leaf(None, 1)]).printed(),
        ];
        if !files[1].contains("interleaved") {
            let mut text = "<startEvent id=\"s\"/><endEvent id=\"e\"/>\n".to_owned();
            let [first, last] = self.bpmn("n", &mut text);
            files.push(format!(
                "<definitions><process id=\"p\">\n{text}{}{}</process></definitions>",
                flow("s", &first),
                flow(&last, "e")
            ));
        }
        files
    }
}

/// Without nesting, or a silent loop would give ever deeper terms.
fn followed_by(first: Term, later: &[Term]) -> Term {
    match first {
        Sequence(all) => Sequence([&all, later].concat()),
        other => Sequence([&[other], later].concat()),
    }
}

fn flow(from: &str, to: &str) -> String {
    format!("<sequenceFlow id=\"{from}-{to}\" sourceRef=\"{from}\" targetRef=\"{to}\"/>\n")
}

fn trees(silent_share: f64) -> impl Strategy<Value = Term> {
    let label = (prop::sample::select(&['a', 'b', 'c'][..]), prop::bool::weighted(silent_share));
    let leaf = (label, 1..6_u8)
        .prop_map(|((label, is_silent), weight)| Leaf((!is_silent).then_some(label), weight));
    let operators: &[fn(Vec<Term>) -> Term] =
        &[Sequence, Xor, And, Or, Interleaved, |all| Loop(all[..2].to_vec())];
    let tree = leaf.prop_recursive(3, 9, 3, move |inner| {
        (prop::sample::select(operators), prop::collection::vec(inner, 2..4))
            .prop_map(|(operator, children)| operator(children))
    });
    tree.prop_filter("too large for the oracle", |own| own.indented(0).lines().count() < 14)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_format_gives_exactly_the_language_of_the_tree(tree in trees(0.25)) {
        let expected = tree.language(4);
        for file in tree.files() {
            let net = parse_net(&file).unwrap();
            let found: BTreeSet<String> = language(&net, "abc", 4).into_iter().map(|(word, _)| word).collect();
            prop_assert_eq!(&found, &expected, "{}", file);
            let ended = outcomes(&net, &options()).unwrap();
            prop_assert!(ended.outcomes.len() == 1 && ended.livelock == 0.0, "{}", file);
            prop_assert!(net.warnings().len() <= 1 && write_slpn(&net, Sink::stream("", &mut Vec::new()), &options()).is_ok(), "{}", file);
        }
    }

    #[test]
    fn the_leaves_of_a_weighted_tree_race(tree in trees(0.0)) {
        for (word, found) in language(&parse_net(&tree.files()[2]).unwrap(), "abc", 4) {
            prop_assert!((found / tree.probability(&word) - 1.0).abs() < 1e-12, "{}", word);
        }
    }

    #[test]
    fn damaged_trees_never_panic(tree in trees(0.25), seed: u64) {
        tree.files().iter().for_each(|file| read_damaged(file, seed));
    }
}

#[test]
fn only_the_silent_transitions_that_the_language_needs_are_left() {
    let net = parse_net("sequence\n\ta\n\tconcurrent\n\t\tb\n\t\txor\n\t\t\ttau\n\t\t\tc\n\tloop\n\t\td\n\t\te\n\tf").unwrap();
    let silent =
        (0..net.transitions().len()).filter(|&index| net.transitions()[index].label().is_none());
    let names: Vec<&str> = silent.filter_map(|index| net.transition_name(index)).collect();
    assert_eq!(names, ["tau in xor of c", "enter loop of d"]);
    assert!(net.places().iter().any(|name| name == "after d"));
}

#[test]
fn names_and_loops_are_read_as_prom_writes_them() {
    let net = parse_net(
        "xor\n\t\"tau x\"\n\t\"a,\"\"b\"\"\"\n\t\"\"it's, so\"\"\n\tor\n\t#1\n\tloop\n\t\tz",
    )
    .unwrap();
    assert_eq!(
        labels(&net).into_iter().flatten().collect::<Vec<_>>(),
        ["tau x", "a,\"b\"", "it's, so", "or", "#1", "z"]
    );
    assert!(probability(&net, "z z") > 0.0);
}

#[test]
fn repeated_ids_in_ptml_stand_for_equal_subtrees_but_not_for_cycles() {
    let ptml = |edges: &str| {
        let edge = |pair: &str| {
            format!("<parentsNode sourceId='{}' targetId='{}'/>", &pair[..1], &pair[1..])
        };
        let nodes = "<sequence id='r'/><xor id='x'/><xor id='x'/><manualTask id='a' name='a'/><manualTask id='b' name='b'/>";
        format!(
            "<ptml><processTree root='r'>{nodes}{}</processTree></ptml>",
            edges.split(' ').map(edge).collect::<String>()
        )
    };
    assert_close(probability(&parse_net(ptml("rx rx xa xb xa xb")).unwrap(), "b a"), 0.25);
    assert_fails(parse_net(ptml("rx xr xr")), &["its own descendant"]);
    assert_fails(parse_net(ptml("rx xa xb")), &["more than once"]);
    assert_fails(parse_net(ptml("rq")), &["no node", "\"q\""]);
}

#[test]
fn the_limits_hold_for_trees() {
    let deep = format!("process tree\n{}tau\n", "xor\n1\n".repeat(100_000));
    assert_fails(parse_net(deep), &["--max-nesting"]);
    let wide = format!("stochastic process tree\nor\n40\n{}1\n", "tau\n1\n".repeat(40));
    let small = options_with(|own| own.limits.max_memory_mb = 8);
    assert_fails(read_net(source(wide), &ReadOptions::default(), &small), &["--max-memory"]);
}

#[test]
fn directly_follows_models_have_their_paths_and_weights() {
    let plain = "directly follows model\ntrue\n3\na\nb\nc\n1\n0\n1\n1\n3\n0>1\n1>1\n0>2\n";
    let by_truths =
        plain.replace("1\n0\n1\n1\n3", "3\ntrue\nfalse\nfalse\n3\nfalse\ntrue\nfalse\n3");
    for file in [plain, &by_truths] {
        let found = language(&parse_net(file).unwrap(), "abc", 3);
        assert_eq!(found.into_iter().map(|(word, _)| word).collect::<Vec<_>>(), ["", "ab", "abb"]);
    }
    let weighted =
        "stochastic directly follows model\n1\n2\na\n$$b\n1\n0w3\n2\n0w1/2\n1w1\n1\n0>1w3/2\n";
    let net = parse_net(weighted).unwrap();
    assert_close(probability(&net, "a $b"), 0.75 * 0.75);
    assert_eq!(net.warnings(), [""; 0]);
    assert_fails(parse_net(plain.replace("0>2", "0>3")), &["line 14", "no node 3"]);
    (0..20)
        .for_each(|seed| [plain, weighted].into_iter().for_each(|file| read_damaged(file, seed)));
}

#[test]
fn pm4py_prints_names_without_escaping_them() {
    let net = parse_net("<>( 'it's (a') b',\n  X( tau, 'tau' ), *( c, τ ) )\n").unwrap();
    assert_eq!(Vec::from_iter(labels(&net).into_iter().flatten()), ["it's (a') b", "tau", "c"]);
    assert_fails(parse_net("->( 'a',\n Y( 'b' ) )"), &["line 2", "column 2", "nor an operator"]);
    assert_fails(parse_net("->( 'a', X( 'b' )"), &["closing bracket"]);
}

#[test]
fn a_graph_with_counts_may_have_any_names() {
    let net = parse_net("3\r\n1\r\n#2\r\n$3\r\n1\r\n0x4\r\n2\r\n1x3\r\n2x1\r\n0>1x3\r\n0>2x1\r\n")
        .unwrap();
    assert_close(probability(&net, "1 #2"), 0.75);
    assert_close(probability(&net, "1 $3"), 0.25);
    assert_fails(parse_net("1\na\n1\n0x4\n1\n0x4\n0>0"), &["line 7", "as in 0x2"]);
}
