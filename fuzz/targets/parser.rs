#![no_main]

#[allow(dead_code)]
#[path = "../../rust/core/tests/robustness/properties.rs"]
mod properties;

libfuzzer_sys::fuzz_target!(|input: &[u8]| properties::parses_or_is_refused(input));
