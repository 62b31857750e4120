//! Opens and closes screens, and carries messages between them, in the order that they asked.

use super::open::screen_at;
use super::screen::{Context, Request, Screen};

/// True if anything was asked.
pub(super) fn follow_requests(screens: &mut Vec<Box<dyn Screen>>, cx: &mut Context) -> bool {
    let any = !cx.requests.is_empty();
    // Resuming can be slow, so it waits until it is sure that the top screen will be seen.
    let mut is_uncovered = false;
    while let Some(request) = cx.requests.pop_front() {
        let opened = match request {
            Request::Go(destination) => Some(screen_at(*destination, cx)),
            Request::Open(screen) => Some(screen),
            Request::Close => {
                if let Some(mut screen) = screens.pop() {
                    screen.persist(cx);
                }
                is_uncovered = true;
                None
            }
            Request::Report(report) => {
                if let [.., opener, _] = &mut screens[..] {
                    opener.receive(report, cx);
                }
                None
            }
            Request::Answer(deliver) => {
                deliver(screens, cx);
                None
            }
        };
        let is_seen = match &opened {
            Some(screen) => screen.is_popup(),
            None => cx.requests.is_empty(),
        };
        if let Some(top) = screens.last_mut().filter(|_| is_uncovered && is_seen) {
            top.resume(cx);
        }
        is_uncovered &= !is_seen && opened.is_none();
        screens.extend(opened);
    }
    any
}
