//! Every kind of problem. Scripts rely on the words, so none is renamed or removed.

use serde::Serialize;
use strum::{Display, EnumString, IntoStaticStr};

/// It is written in lower case with hyphens, as `bad-command`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Display, EnumString, IntoStaticStr)]
#[serde(into = "&'static str")]
#[strum(serialize_all = "kebab-case")]
#[rustfmt::skip]
pub enum Code {
    // What was asked for
    BadCommand, CommandTooLarge, Usage, BadRecipient, BadPriority, BadTime, EmptyText, UnknownItem,
    UnknownStatus, UnknownAlarm, WrongState, OtherAccount, OverLimit, Busy, TooSlow, Interrupted, Stale,
    Unsendable, CannotChase, NobodyLacks, NoExtensions, NoSession, SessionEnded, Policy,
    // Audiences and incidents
    BadName, NameInUse, UnknownAudience, UnknownIncident, IncidentClosed, CannotReplace, CannotForward, PartlySent,
    // Units
MembersDiffer, Moved, AskedToMove, RoleHeld, RoleLost, RoleVacant, StoreFailed, NeighboursUnheard,
    // This machine
    Storage, DiskFull, DamagedDatabase, ForeignDatabase, NewerDatabase, FolderInUse, NoDataFolder, AlertsOnly,
    Overrun, BadSettings, BadMap, Output, Port, Internal, BadToken, ForeignOrigin, ApplicationFailed,
    NoKeyring, NoMulticast, NoNotifications, NoSessionBus, NoSound, NoTray, NoWindow, LoginEntry,
    // Files
    NotAFile, FileNotFound, FileUnreadable, FileChanged, FileDamaged, FileEncrypted, FileGone, FileTooLarge,
    FileNotDeleted, FileIsProgram, CannotOpen, TransferBroken, TransferFailed, UploadForbidden,
    DownloadForbidden, UnlistedOrigin,
    // The history
    NoHistory, BadBackup, BadHead, NoArchive, BadArchive, ArchiveUnreachable, ArchiveDiffers, ArchiveAltered,
    ArchiveBehind, ArchiveNewer, ArchiveGap, HistoryLost, FilesLacking, RetentionHeld, RealHistory,
    PracticeSetAside, BadDocumentHash, BadEvidence, BadHold, Unverified, HistoryRemoved,
    // Joining a network, and the link
    NoProfile, BadProfile, ProfileSlip, FixedProfile, NotConnected, UnknownName, Unreachable, CertificateExpired,
    CertificateNotYetValid, CertificateUntrusted, CertificateWrongName, CertificateFile, ClientCertificate,
    NotTls, TlsFailed, Unencrypted, BadDocument, WrongClock, SignInNeeded, SignInRevoked, SignInFailed,
    RenewalFailed, OtherUser, PasswordNeeded, WrongPassword, AffiliationRefused, HabitNeeded, DeliveryUnproven, GroupUnheard, AliasRefused,
    AliasNotActive, OffNetwork, OnNetwork, NotNearby, CannotListen,
    // Alarms and releases
    StillStanding, CannotCancel, TooManyAlarms, LogIncomplete, NoReceipt, Unconfirmed, Released,
    AlreadyReleased, CannotRelease, ReleaseFailed,
    // What the network's documents forbid
    AccountDisabled, AlertForbidden, StatusesForbidden, ProtectionDemanded, NoKey, KeyServerFailed, KeyRunningOut, KeyShared,
    UnverifiedRequest, Unreadable,
    // The server's refusals (TS 24.282 4.9)
    AdHocFixed, AdHocForbidden, AdHocTooLarge, AdHocUnclear, AliasBindingForbidden, AliasBindingTaken,
    AliasBindingUnclear, ContactForbidden, Contradictory, Declined, Deferred, DetailsFollow,
    EmergencyForbidden, FileMissing, FilesForbidden, Forbidden, GroupDisabled, GroupSendingForbidden,
    GroupUnavailable, ImminentPerilForbidden, KeysRefused, LocationForbidden, LocationTargetsUnclear,
    MalformedRequest, MediaRefused, MembersMissing, MessageStoreRefused, NoAnswer, NoCommunication,
    NoController, NoTransmission, NobodyAffiliated, NotAFocus, NotAMember, NotAffiliated, NotAuthorised,
    NotSignedIn, PartnerForbidden, PermissionWithheld, ProtectionFailed, Queued, #[default] Refused, RegroupForbidden,
    RegroupIdTaken, Regrouped, SenderNotAccepted, SendingForbidden, ServerBusy, SessionForbidden,
    StandingSessionRefused, Stored, TemplateGroup, TextTooLong, TextsForbidden, TooLarge, TooManyGroups,
    TooManySignIns, Unavailable, UnclearTarget, UnknownAddress, UnknownGroup, UnknownMessage, UserMigrated,
    WatchingRefused,
    // Testing
    NotALab, LabFailed, LabRefused, BadNetwork, BadFault, BadScenario, NoSuite, NoSuchCase, NotListed,
    NotSent, NotInTrace, Undecodable,
}

impl Code {
    pub fn as_str(self) -> &'static str {
        self.into()
    }

    /// Whether the network rules it out, as its documents may show before it is asked.
    #[rustfmt::skip]
    pub fn is_ruled_out(self) -> bool {
        use Code::*;
        matches!(self,
            AccountDisabled | AdHocForbidden | AlertForbidden | AliasBindingForbidden | ContactForbidden
            | DownloadForbidden | EmergencyForbidden | FilesForbidden | GroupDisabled | GroupSendingForbidden
            | ImminentPerilForbidden | LocationForbidden | PartnerForbidden | RegroupForbidden | SendingForbidden
            | SessionForbidden | StatusesForbidden | TextsForbidden | TooLarge | UploadForbidden)
    }
}
