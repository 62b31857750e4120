//! One row of the editor's form.

use crate::ui::screen::Context;

pub(super) type Callback = Box<dyn Fn(&mut Context)>;

pub(crate) struct Field {
    pub(crate) label: String,
    pub(crate) value: String,
    pub(crate) change: Callback,
    pub(crate) remove: Option<Callback>,
}

pub(super) fn field(
    label: impl Into<String>,
    value: impl Into<String>,
    change: impl Fn(&mut Context) + 'static,
) -> Field {
    Field {
        label: label.into(),
        value: value.into(),
        change: Box::new(change),
        remove: None,
    }
}
