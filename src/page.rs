//! What `web/page.js` does for the program in a browser.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = amoebotPage)]
extern "C" {
    /// One that has been picked, dropped or downloaded.
    pub(crate) fn file(name: &str) -> Option<Vec<u8>>;
    pub(crate) fn download(name: &str, bytes: &[u8]);
    pub(crate) fn pick();
    pub(crate) fn copy(text: &str);
    pub(crate) fn paste();

    /// `wake` is called whenever one of the functions that take has something to give.
    pub(crate) fn listen(wake: JsValue);
    pub(crate) fn take_picked() -> Option<String>;
    pub(crate) fn take_dropped() -> Option<String>;
    pub(crate) fn take_link() -> Option<String>;
    pub(crate) fn take_copied() -> bool;
    pub(crate) fn take_pasted() -> Option<String>;
    pub(crate) fn take_refused_paste() -> bool;
    pub(crate) fn take_left_full_screen() -> bool;

    /// What lasts is shared by all tabs. The rest is this tab's own, and outlasts only a reload.
    pub(crate) fn stored(key: &str, lasts: bool) -> Option<String>;
    /// Gives the cause if it fails.
    pub(crate) fn store(key: &str, lasts: bool, text: &str) -> Option<String>;

    pub(crate) fn address() -> String;
    pub(crate) fn user_agent() -> String;
    /// Of a CSS media query.
    pub(crate) fn matches(query: &str) -> bool;
    pub(crate) fn is_embedded() -> bool;
    pub(crate) fn is_hidden() -> bool;
    pub(crate) fn was_reloaded() -> bool;
    pub(crate) fn follow(title: &str, status: &str, is_presenting: bool, has_unsaved_work: bool);
    /// Brings up a touch screen's keyboard or puts it away, and lets Tab leave while no control has the focus.
    pub(crate) fn follow_keys(is_typing: bool, has_focus: bool);
    /// Writes one line of the page's live region.
    pub(crate) fn say(channel: &str, text: &str);
    pub(crate) fn fail(cause: &str);
}
