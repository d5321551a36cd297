use std::path::{Path, PathBuf};

/// Each folder of `src` may use only those before it.
const LAYERS: [&str; 7] = ["run", "model", "solver", "spec", "analysis", "formats", "bridge"];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn imports_point_one_way() {
    for (index, layer) in LAYERS.iter().enumerate() {
        for file in files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer)) {
            let source = std::fs::read_to_string(&file).unwrap();
            for later in &LAYERS[index + 1..] {
                assert!(
                    !source.contains(&format!("crate::{later}::")),
                    "{} uses {later}",
                    file.display()
                );
            }
        }
    }
}
