//! What each part of the report needs: the history, and its words for users, times and happenings.

use chrono::{DateTime, Local, Utc};
use maud::{Markup, html};
use mcdata_problem::Problem;
use mcdata_store::{
    Item, Protection, Reader,
    history::{DeskHead, Happening, Outage, Query, What},
    trail::Sources,
};
use mcdata_wire::UserId;

use super::{
    Terms,
    html::{mark, time, time_of_day, words},
};
use crate::history::{Told, names::Names};

pub(super) struct Page<'a> {
    pub(super) db: &'a Reader<'a>,
    pub(super) terms: &'a Terms,
    pub(super) names: Names,
    pub(super) desks: Vec<DeskHead>,
}

impl Page<'_> {
    pub(super) fn name(&self, user: Option<&UserId>) -> Markup {
        user.map_or(html! { "Unknown" }, |user| words(&self.names.of(user)))
    }

    pub(super) fn name_and_id(&self, user: Option<&UserId>) -> Markup {
        html! { (self.name(user)) @if let Some(it) = user { " " code.id { (words(it.as_str())) } } }
    }

    /// Without the day, if the span has only one.
    pub(super) fn short_time(&self, at: DateTime<Utc>) -> Markup {
        let day = |it: DateTime<Utc>| it.with_timezone(&Local).format("%F %z").to_string();
        let span = &self.terms.span;
        if [span.start, Query::just_before(span.end)].map(day) == [day(at), day(at)] {
            time_of_day(at)
        } else {
            time(at)
        }
    }

    /// Who did it, and what. The subject is left out if it goes without saying.
    pub(super) fn tell(&self, happening: &Happening, with_subject: bool) -> [Markup; 2] {
        let Told { who, act, detail, subject, sent_at } = Told::of(happening, &|user| self.names.of(&user));
        let item = &happening.item;
        let what = html! {
            @if happening.what == What::Went { (mark(item.priority)) }
            b { (act) }
            @if let Some(detail) = &detail { " " (words(detail)) }
            @if with_subject { (if detail.is_some() { ": " } else { " " }) @if item.file.is_some() { "the file " } q { (words(&subject)) } }
            @if happening.what == What::Went && with_subject { (self.protection(item)) }
            @if let Some(at) = sent_at.filter(|_| with_subject) { span.quiet { " of " (self.short_time(at)) } }
            @if let Some(at) = happening.waited_since { span.quiet { " (it had waited since " (self.short_time(at)) ")" } }
        };
        [words(&who), what]
    }

    /// Nothing for what went in clear, and was meant to.
    /// Empty if the unit was not known to be signed out at that moment.
    pub(super) fn absence(
        &self,
        user: &UserId,
        moment: DateTime<Utc>,
        sources: &mut Sources,
    ) -> Result<Markup, Problem> {
        Ok(html! {
         @if let Some(it) = self.db.absence(user, moment, sources)? {
          " · signed out since " (self.short_time(it.since)) @if !it.is_exact { " or earlier" }
         }
        })
    }

    pub(super) fn protection(&self, item: &Item) -> Markup {
        html! {
            @match item.protection {
                Protection::Clear | Protection::Unknown => {},
                Protection::Protected => span.quiet { " · protected from end to end" },
                Protection::Exposed => { " · " b { "came in clear, and should not have" } },
                Protection::Locked | Protection::Unreadable => { " · " b { "could not be read" } },
            }
        }
    }

    pub(super) fn loss(&self, outage: &Outage) -> Markup {
        html! {
            @if let Some(group) = &outage.group { "could not hear " (words(&self.names.of(group))) ": " }
            (words(outage.note.as_deref().unwrap_or("link lost")))
        }
    }
}
