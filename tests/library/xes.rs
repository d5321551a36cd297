use slpn_native::*;

use crate::fixtures::*;

const LOG: &str = r#"<x:log xmlns:x="urn:xes">
<global scope="trace"><string key="concept:name" value="case"/></global>
<global scope="event"><string key="lifecycle:transition" value="complete"/><string key="cost centre" value="none"/></global>
<classifier name="Quoted" keys="concept:name 'cost centre'"/>
<classifier name="Unquoted" keys="cost centre concept:name"/>
<x:trace><string key="concept:name" value="case 1"/>
  <event>
    <string key="org:resource" value="Ann"><string key="concept:name" value="nested"/></string>
    <string value='a &amp; b &#62; c' key='concept:name'></string>
    <list key="items"><values><string key="concept:name" value="listed"/></values></list>
    <!-- <string key="concept:name" value="commented"/> -->
    <int key="cost centre" value="7"/>
  </event>
  <event><string key="concept:name" value="d"/><string key="lifecycle:transition" value="start"/></event>
</x:trace>
<trace/>
</x:log>"#;

fn classified(classifier: &str) -> Result<Log> {
    read_log(
        source(LOG),
        &format_with(|format| format.classifier = Some(classifier.into())),
        &options(),
    )
}

#[test]
fn only_an_events_own_attributes_count() {
    assert_eq!(traces(&parse_log(LOG).unwrap()), ["a & b > c|d", ""]);
}

#[test]
fn classifiers_are_keys_or_names_and_fall_back_on_globals() {
    let log = classified("concept:name,lifecycle:transition").unwrap();
    assert_eq!(traces(&log)[0], "a & b > c+complete|d+start");
    assert_warns(log.warnings(), "global default \"complete\"");
    assert_eq!(traces(&classified("Quoted").unwrap())[0], "a & b > c+7|d+none");
    assert_eq!(traces(&classified("Unquoted").unwrap())[0], "7+a & b > c|none+d");
    assert_fails(classified("Activity"), &["line 13", "\"org:resource\"", "\"Quoted\""]);
}

#[test]
fn late_events_read_like_early_ones() {
    // The first events are all parsed in full, and later ones may take a shortcut.
    let (start, end) = (LOG.find("<x:trace>").unwrap(), LOG.find("<trace/>").unwrap());
    let tricky = "<trace><string key=\"concept:name\" value=\"case\"/><event><date key=\"t\" value=\"/>\" /><string key=\"concept&#58;name\" value=\"x\"/></event>\
        <event><string key=\"concept:name\" value=\"y\tz&lt;\"/><string key=\"n\" \
            value=\"v\"><string key=\"concept:name\" value=\"no\"/></string></event></trace>";
    let log =
        parse_log(format!("<log>{}</log>", format!("{}{tricky}", &LOG[start..end]).repeat(2000)))
            .unwrap();
    assert_eq!(traces(&log), ["a & b > c|d", "x|y z<"]);
    assert_eq!(log.trace_count(), 4000);
}

#[test]
fn a_late_fault_between_events_names_its_line() {
    let sound = "<event><string key=\"concept:name\" value=\"a\"/></event>\n".repeat(2000);
    let unclosed = "<x:event><string key=\"concept:name\" value=\"a\"/></event>";
    for fault in ["<event></event>", unclosed] {
        let text = format!("<log><trace>{sound}{fault}\n{sound}</trace></log>");
        assert_fails(parse_log(text), &["line 2001"]);
    }
}

#[test]
fn a_classifier_that_only_some_events_have_is_named() {
    let result =
        conformance(&net(&[("Ann", 1.0, &[0], &[1])]), &parse_log(LOG).unwrap(), &options())
            .unwrap();
    assert_warns(result.warnings(), "--classifier org:resource");
}

#[test]
fn a_log_that_is_cut_short_anywhere_is_an_error() {
    (1..LOG.len()).for_each(|length| assert_fails(parse_log(&LOG[..length]), &["input, line "]));
    assert_fails(parse_log("<log></log>"), &["no traces"]);
    assert_fails(parse_log("<log><trace></log>"), &["malformed"]);
    assert_fails(parse_log("<log><trace/></log><log><trace/></log>"), &["second XML document"]);
}

#[test]
fn what_openxes_tolerates_is_read_alike() {
    let text = r#"<Log><Classifier name="Own" keys="user\'s"/><Trace><Event><String key="user's" value="a"/></Event></Trace></Log>"#;
    let log = read_log(
        source(text),
        &format_with(|format| format.classifier = Some("Own".into())),
        &options(),
    );
    assert_eq!(traces(&log.unwrap()), ["a"]);
}
