settings-lost-link = Lost link
settings-test-sounds = Test the sounds
settings-each-repeats-until-its-alarm = Each repeats until its alarm is acknowledged.
settings-alert-with-emergency = Alert with an emergency
settings-emergency-text-or-file = An emergency text or file to a group also raises your alert there.
settings-raise-alert-too = Raise an alert too
settings-text-on-acknowledging = Text on acknowledging
settings-tells-unit-that-its-alert = Tells a unit that its alert was seen. Leave it empty to send nothing.
settings-nothing-is-sent = Nothing is sent
settings-that-id-has-program-already = That ID has a program already. Remove it first.
settings-numeric-id-goes-up-to-highest = A numeric ID goes up to { $highest }. Check the number.
settings-programs-for-application-data = Programs for application data
settings-data-for-application-is-never = Data for an application is never shown as a message. Its program is started if need be, and reads it on standard input.
settings-add-application = Add an application
settings-applications = Applications
settings-remove-application-id = Remove application { $id }
settings-application-id = Application ID
settings-0-to-255 = 0 to 255, or a name.
settings-program = Program
settings-its-path = Its path. No shell is used.
settings-arguments-one-on-each-line = Arguments, one on each line
settings-save-application = Save the application
settings-state-of-archive = State of the archive
settings-count-waiting-to-be-copied = { $count } waiting to be copied
settings-up-to-date = Up to date
settings-encrypted = Encrypted
settings-not-encrypted = Not encrypted
settings-last-copied-time = Last copied { $time }
settings-backing-up = Backing up…
settings-backup = Backup
settings-copy-of-history-and-its-files = A copy of the history and its files, made while the desk runs.
settings-back-up = Back up
settings-restore-button = Restore…
settings-restore-backup = Restore a backup?
settings-restore = Restore
settings-desk-signs-out = The desk signs out, takes the backup’s history, and signs in again. Nothing reaches it meanwhile. The present history is set aside in the data folder, not deleted.
settings-folder-of-backup = Folder of the backup
settings-remove-value = Remove “{ $value }”
settings-leave-simulation = Leave the simulation
settings-sign-out = Sign out
settings-built-in-lab = The built-in lab, a simulation
settings-signed-in = Signed in
settings-profile-was-given-at-start = The profile was given at start, so it cannot be changed here.
settings-listening-on-address = Listening on { $address }. No server is in use, and nothing is encrypted.
settings-not-listening = Not listening. No server is in use, and nothing is encrypted.
settings-this-desk-hears-network-broadcast = This desk hears the network’s broadcast, so a group’s files may arrive that way.
settings-signs-out = Signs out, and also makes this computer forget your sign-in and passwords.
settings-proxy = Proxy
settings-proxy-in-use = Proxy in use
settings-proxy-last-tried = Proxy last tried
settings-this-computer-forgets-your-sign = This computer forgets your sign-in and any SIP password, so the next person must sign in.
settings-this-computer-forgets-access-token = This computer forgets the access token and any SIP password that it saved for this profile.
settings-in-use = In use
settings-switch = Switch
settings-each-profile-keeps-its-own = Each profile keeps its own messages and history. One is open at a time.
settings-switch-profile = Switch profile
settings-desk-of-profile-opens = The desk of { $profile } opens in its place.
settings-new-quick-text = New quick text
settings-text-that-you-send-often = A text that you send often
settings-add = Add
settings-type-ending-such-as-exe = Type an ending such as .exe, a media type such as application/zip, or a family such as video/*.
settings-choose-unit = Choose a unit
settings-accept-without-asking = Accept without asking
settings-file-up-to-this-size = A file up to this size downloads by itself, unless it is blocked below.
settings-always-ask = Always ask
settings-largest-file = Largest file
settings-larger-or-blocked-file-is-rejected = A larger or blocked file is rejected, even if mandatory. An emergency one still asks.
settings-no-limit = No limit
settings-blocked-types = Blocked types
settings-by-name-ending = By the name’s ending, or by media type.
settings-type-to-block = Type to block
settings-exe-or-video = .exe or video/*
settings-block-type = Block the type
settings-block = Block
settings-blocked-senders = Blocked senders
settings-only-their-files = Only their files. Their texts and alerts still arrive.
settings-sender-to-block = Sender to block
settings-block-sender = Block the sender
settings-for-ever = For ever
settings-keep-history = Keep history
settings-anything-older-is-deleted = Anything older is deleted, with its files.
settings-delete-history-after-count-days =
    { $count ->
        [one] Delete history after { $count } day?
       *[other] Delete history after { $count } days?
    }
settings-delete-older-history = Delete older history
settings-older-messages = Older messages, reports and files are deleted from this desk, now and from now on. Only a backup can bring them back. The audit trail still verifies.
settings-follow-system = Follow the system
settings-dark = Dark
settings-light = Light
settings-changes-are-saved-as-you = Changes are saved as you make them.
settings-theme = Theme
settings-notifications = Notifications
settings-for-what-arrives-while-desktop = For what arrives while the desktop window is not in front. An alarm always notifies.
settings-show-notifications = Show notifications
settings-reports-for-texts = Reports for texts
settings-what-text-asks-its-recipients = What a text asks its recipients for, unless you change it there.
settings-receiving-files = Receiving files
settings-profiles = Profiles
settings-about = About
settings-version = Version
settings-mcdata-console-version = MCData Console { $version }
settings-that-was-not-saved = That was not saved. Type an address such as postgres://desk@host/history.
settings-shared-archive = Shared archive
settings-postgresql-database-to-which-each = A PostgreSQL database to which each desk copies its history, so that History can show all desks.
settings-address-of-archive = Address of the archive
settings-start-copying = Start copying
settings-stop-copying = Stop copying
settings-question = { $verb }?
settings-no-message-or-alert-will = No message or alert will reach this desk until you come back. Your messages and history are kept.
settings-this-desk-still-has-count =
    { $count ->
        [one] This desk still has { $count } open alarm.
       *[other] This desk still has { $count } open alarms.
    }
settings-outbox-still-holds-count-unsent-items =
    { $count ->
        [one] The outbox still holds { $count } unsent item.
       *[other] The outbox still holds { $count } unsent items.
    }
settings-that-was-not-saved-type = That was not saved. Type a size in megabytes, such as 25 or 0.5, or leave it empty.
settings-name-in-megabytes = { $name }, in megabytes
settings-mb = MB
settings-audit-trail = Audit trail
settings-finds-what-was-altered-or-removed = Finds what was altered or removed. Only a head from an earlier report or backup shows that the end was cut off.
settings-earlier-head = Earlier head
settings-earlier-head-optional = Earlier head (optional)
settings-verify = Verify
settings-verification = Verification
settings-intact = Intact.
settings-not-intact =
    { $count ->
        [one] Not intact: { $count } finding.
       *[other] Not intact: { $count } findings.
    }
settings-entries-checked = Entries checked: { $count }.
settings-removed-by-retention = Removed by retention: { $count }.
settings-head-code = Head: { $code }
settings-start-at-login = Start at login
settings-closed-console-hears-nothing = A closed console hears no alert.
settings-open-when-i-log-in = Open when I log in to this computer
settings-diagnostics = Diagnostics
settings-zip-for-whoever-helps = A ZIP of the logs, profile and settings, for whoever helps you. It names you and the servers, and holds no password or message.
settings-save-diagnostics = Save the diagnostics
settings-gathering-diagnostics = Gathering the diagnostics…
