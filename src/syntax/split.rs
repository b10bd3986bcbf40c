pub fn parse(_text: &str) -> Option<super::tree::Tree> {
    None
}
