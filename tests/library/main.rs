//! Tests of the public Rust API.

mod activities;
mod aligned_fit;
mod alignments;
mod architecture;
mod beside_log;
mod bounds;
mod bpmn;
mod bpmn_events;
mod bundles;
mod cases;
mod compliance;
mod containers;
#[path = "../support/corpus.rs"]
mod corpus;
mod csv_logs;
mod csv_order;
mod csv_tools;
mod discovery;
mod doubts;
mod durations;
mod earth_movers;
mod encodings;
mod engine;
mod engine_properties;
mod every_way;
mod explanations;
mod final_markings;
mod fitting;
mod fixtures;
mod gradients;
mod ldlf;
mod likeliest;
mod limits;
mod matching;
mod measures;
mod misreads;
mod model_checkers;
mod oracle;
mod paths;
mod pnml;
mod progress;
mod random_nets;
mod reductions;
mod reference_data;

#[path = "../released/files.rs"]
mod released_files;
mod reports;
mod simulation;
mod specifications;
mod text_formats;
mod timing;
mod token_game;
mod trees;
mod uncertainty;
mod xes;
