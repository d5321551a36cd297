//! Imports point one way, however they are spelled.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Within each list, a module may use only those before it.
const LAYERS: [&[&str]; 2] = [
    &["run", "model", "solver", "spec", "analysis", "formats", "settings", "bridge"],
    &[
        "solver::scalar",
        "solver::simd",
        "solver::chain",
        "solver::silent",
        "solver::structure",
        "solver::traces",
        "solver::endings",
        "solver::tape",
        "solver::runs",
        "solver::alignments",
        "solver::distances",
        "solver::transport",
        "solver::strategy",
        "solver::splitting",
    ],
];

type Module = Vec<String>;

/// Every path in the code that starts with `crate`, `super` or `self`, made absolute.
fn paths(code: TokenStream, module: &[String], found: &mut Vec<Module>) {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    for (at, token) in tokens.iter().enumerate() {
        let before = |back: usize| at.checked_sub(back).map(|earlier| tokens[earlier].to_string());
        match token {
            TokenTree::Group(group) if before(2).as_deref() == Some("mod") => {
                paths(group.stream(), &[module, &[before(1).unwrap()]].concat(), found);
            }
            TokenTree::Group(_) if is_after_colons(&tokens, at) => {}
            TokenTree::Group(group) => paths(group.stream(), module, found),
            TokenTree::Ident(word)
                if ["crate", "super", "self"].iter().any(|start| word == start)
                    && is_after_colons(&tokens, at + 3)
                    && !is_after_colons(&tokens, at) =>
            {
                follow(&tokens[at..], module.to_vec(), found);
            }
            _ => {}
        }
    }
}

fn is_after_colons(tokens: &[TokenTree], at: usize) -> bool {
    let pair = at.checked_sub(2).and_then(|start| tokens.get(start..at));
    pair.is_some_and(|pair| pair.iter().all(|token| token.to_string() == ":"))
}

fn follow(tokens: &[TokenTree], mut path: Module, found: &mut Vec<Module>) {
    match tokens.first() {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
            let items: Vec<TokenTree> = group.stream().into_iter().collect();
            let items =
                items.split(|token| token.to_string() == ",").filter(|item| !item.is_empty());
            return items.for_each(|item| follow(item, path.clone(), found));
        }
        Some(word) if word.to_string() == "crate" => path.clear(),
        Some(word) if word.to_string() == "super" => _ = path.pop(),
        Some(word) if word.to_string() != "self" => path.push(word.to_string()),
        _ => {}
    }
    if is_after_colons(tokens, 3) { follow(&tokens[3..], path, found) } else { found.push(path) }
}

/// What is wrong with one module's imports. A name that is no layer is a re-export of `lib.rs`,
/// which hides where it comes from, so only the top layer may use one.
fn faults(module: &[String], used: &[Module]) -> Vec<String> {
    let position = |layers: &[&str], path: &[String]| {
        let text = path.join("::") + "::";
        layers.iter().position(|layer| text.starts_with(&format!("{layer}::")))
    };
    let is_wrong = |path: &&Module| {
        LAYERS.iter().any(|layers| match (position(layers, module), position(layers, path)) {
            (Some(own), Some(other)) => other > own,
            (Some(own), None) if *layers == LAYERS[0] => own + 1 < layers.len(),
            (Some(_), None) => path[0] == module[0],
            (None, _) => false,
        })
    };
    used.iter()
        .filter(is_wrong)
        .map(|path| format!("{} uses {}", module.join("::"), path.join("::")))
        .collect()
}

fn used_by(module: &[String], code: &str) -> Vec<Module> {
    let mut found = Vec::new();
    paths(code.parse().unwrap(), module, &mut found);
    found
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] });
    all.filter(|path| !path.parent().unwrap().ends_with("templates")).collect()
}

fn library() -> BTreeMap<Module, Vec<Module>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read = |file: PathBuf| {
        let parts = file.strip_prefix(&root).unwrap().with_extension("");
        let names = parts.iter().map(|part| part.to_str().unwrap().to_owned());
        let module: Module = names.filter(|name| name != "mod").collect();
        let used = used_by(&module, &std::fs::read_to_string(file).unwrap());
        (module, used)
    };
    let all = files(&root).into_iter().map(read);
    all.filter(|(module, _)| !["lib", "main", "cli"].contains(&module[0].as_str())).collect()
}

#[test]
fn imports_point_one_way() {
    let library = library();
    assert!(library.keys().all(|module| LAYERS[0].contains(&module[0].as_str())));
    let all: Vec<String> = library.iter().flat_map(|(module, used)| faults(module, used)).collect();
    assert!(all.is_empty(), "{all:#?}");
}

#[test]
fn no_files_of_one_folder_import_each_other_in_a_circle() {
    let library = library();
    let siblings = |module: &Module| -> BTreeSet<Module> {
        let beside = library[module].iter().filter_map(|path| path.get(..module.len()));
        let parent = &module[..module.len() - 1];
        let beside = beside.filter(|other| other.starts_with(parent) && other != module);
        beside.map(<[String]>::to_vec).filter(|other| library.contains_key(other)).collect()
    };
    for start in library.keys() {
        let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(siblings(start)));
        while let Some(module) = pending.pop() {
            assert!(module != *start, "{} imports itself through {reached:?}", start.join("::"));
            pending.extend(
                reached.insert(module.clone()).then(|| siblings(&module)).into_iter().flatten(),
            );
        }
    }
}

#[test]
fn every_spelling_of_a_wrong_import_is_found() {
    let module = ["solver", "silent", "closure"].map(String::from);
    let count = |code: &str| faults(&module, &used_by(&module, code)).len();
    for wrong in [
        "use crate::analysis::Conformance;",
        "use crate::{run::Error, formats::{self, Sink as Out}}; // twice\n",
        "use super::super::super::spec::Specification;",
        "use super::super::strategy::Engine;",
        "use crate::solver::Engine;",
        "use crate::Specification;",
        "use crate::*;",
        "fn f() { log::debug!(\"{}\", crate::read_net::<A>(x)); }",
        "mod inner { use super::super::super::traces::Exact; }",
    ] {
        assert_eq!(count(wrong), 1 + usize::from(wrong.contains("twice")), "{wrong}");
    }
    assert_eq!(
        count(
            "use crate::{model::Net, run::{self, Meter}}; use super::{super::chain::Graph, Plan};"
        ),
        0
    );
    assert_eq!(
        count("pub(crate) fn f(&self) -> &str { self.x; \"crate::formats\" } // crate::bridge"),
        0
    );
}

#[test]
fn a_type_name_means_one_thing() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files_by_name = BTreeMap::<String, Vec<PathBuf>>::new();
    // The program is a crate of its own.
    for file in files(&root).into_iter().filter(|file| !file.starts_with(root.join("cli"))) {
        let code: TokenStream = std::fs::read_to_string(&file).unwrap().parse().unwrap();
        let words: Vec<String> = code.into_iter().map(|token| token.to_string()).collect();
        for pair in
            words.windows(2).filter(|pair| ["struct", "enum", "trait", "type"].contains(&&*pair[0]))
        {
            files_by_name.entry(pair[1].clone()).or_default().push(file.clone());
        }
    }
    assert!(files_by_name.contains_key("Net"));
    files_by_name.retain(|_, files| files.len() > 1);
    assert!(files_by_name.is_empty(), "{files_by_name:#?}");
}
