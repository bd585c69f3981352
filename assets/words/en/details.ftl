details-details = Details
details-find-recipient = Find a recipient
details-no-known-recipients = No known recipients
details-your-profile-lists-no-members = Your profile lists no members for this group. Anyone who reports will appear here.
details-no-recipient-matches-filter = No recipient matches the filter.
details-recipients = Recipients
details-written = Written
details-arrived = Arrived
details-left-this-computer = Left this computer
details-server-took-it = Server took it
details-sender-clock = Sender’s clock
details-available-until = Available until
details-asked-for = Asked for
details-status-number = Status number
details-from = From
details-sent-as = Sent as
details-to = To
details-size = Size
details-type = Type
details-checksum = Checksum
details-kept-at = Kept at
details-message-id = Message ID
details-message-to-party =
    { $kind ->
        [file] File to { $party }
        [status] Status to { $party }
       *[message] Message to { $party }
    }
details-message-from-sender =
    { $kind ->
        [file] File from { $sender }
        [status] Status from { $sender }
       *[message] Message from { $sender }
    }
details-other-members = Other members
details-network-did-not-say-who = The network did not say who sent these. Treat them with care.
details-unit = Unit
details-your-profile-lists-none = Your profile lists none.
details-for-duration = for { $duration }
details-not-expected = not expected
details-added-at-time = added { $time }
details-count-with-older-version =
    { $count ->
        [one] { $count } has only an older version
       *[other] { $count } have only an older version
    }
details-no-later-than = no later than
details-sent-again-time = sent again { $time }
details-unit-clock-time = unit’s clock { $time }
details-report = Report
details-unit-clock = Unit’s clock
details-not-stated = Not stated
details-not-allowed = Not allowed
details-its-reports-arrive-only-off-network = Its reports arrive only off-network
details-its-reports-arrive-only-on-network = Its reports arrive only on the network
details-no-report-can-arrive-without-link = No report can arrive without a link
details-no-reports-were-asked-for = No reports were asked for,
details-so-silence-says-nothing-about = { $emphasis } so silence says nothing about who has it.
details-count-other-users-reported-without =
    { $count ->
        [one] { $count } other user reported without being expected.
       *[other] { $count } other users reported without being expected.
    }
details-only-those-who-report = Only those who have reported are listed. Who else should have it is not known.
details-sha-256 = SHA-256
