//! Colours for a terminal.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    On,
    Off,
}

#[derive(Clone, Copy)]
pub enum Style {
    Bold,
    BoldRed,
    BoldYellow,
    BoldCyan,
    Cyan,
}

impl Colour {
    pub fn paint(self, style: Style, text: &str) -> String {
        match self {
            Self::On => format!("\x1b[{}m{text}\x1b[0m", style.ansi_code()),
            Self::Off => text.to_owned(),
        }
    }
}

impl Style {
    fn ansi_code(self) -> &'static str {
        match self {
            Self::Bold => "1",
            Self::BoldRed => "1;31",
            Self::BoldYellow => "1;33",
            Self::BoldCyan => "1;36",
            Self::Cyan => "36",
        }
    }
}
