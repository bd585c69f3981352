status-no-report = No report
status-undelivered = Undelivered
status-delivered = Delivered
status-read = Read
status-replied = Replied
status-no-reply = No reply
status-read-no-reply = Read, no reply
status-delivered-no-reply =
    { $asked ->
        [yes] Delivered, not read
       *[no] Delivered, no reply
    }
status-deferred = Deferred
status-accepted = Accepted
status-expired = Expired
status-recalled = Recalled
status-expired-or-recalled = Expired or recalled
status-sent-again = Sent again
status-waiting-in-outbox = Waiting in the outbox
status-held = Held
status-not-sent = Not sent
status-cancelled = Cancelled
status-received = Received
status-offered = Offered
status-left-for-later = Left for later
status-downloading = Downloading
status-saved = Saved
status-no-longer-available = No longer available
status-download-failed = Download failed
status-not-received = Not received
status-repeating =
    { $state ->
        [sending] Sending again
        [held] Not yet sent again
       *[waiting] Waiting to be sent again
    }
status-not-sent-in-full = Not sent in full
status-delivery-report = Delivery report
status-read-report = Read report
status-delivery-and-read-reports = Delivery and read reports
status-download-report = Download report
status-share =
    { $status ->
        [downloaded] { $count } downloaded
        [read] { $count } read
        [delivered] { $count } delivered
        [replied] { $count } replied
        [no-reply] { $count } no reply
        [accepted] { $count } accepted
        [deferred] { $count } deferred
        [rejected] { $count } rejected
        [expired] { $count } expired
        [recalled] { $count } recalled
        [failed] { $count } failed
        [undelivered] { $count } undelivered
       *[no-report] { $count } no report
    }
status-not-asked = No report asked
