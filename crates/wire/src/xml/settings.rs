//! The poc-settings document.

use super::element::Element;
use crate::ClientId;

/// The service settings that go with an authorisation (7.2.2): answer automatically.
pub fn poc_settings(client: &ClientId, profile_index: u32) -> String {
    let answer_mode = Element::new("am-settings").with_child(Element::leaf("answer-mode", "automatic"));
    let profile = Element::new("s:selected-user-profile-index")
        .with_child(Element::leaf("s:user-profile-index", profile_index));
    let entity = Element::new("entity").with_attribute("id", client.as_str());
    Element::within("urn:oma:params:xml:ns:poc:poc-settings", "poc-settings")
        .with_attribute("xmlns:s", "urn:3gpp:mcsSettings:1.0")
        .with_child(entity.with_children([answer_mode, profile]))
        .document()
}
