composer-automatic-path = Automatic: { $path }
composer-requested-priority = Requested priority
composer-0-to-highest = 0 to { $highest }
composer-higher-goes-first-when-network = Higher goes first when the network is short of capacity.
composer-available-for-15-minutes = Available for 15 minutes
composer-available-for-1-hour = Available for 1 hour
composer-available-for-12-hours = Available for 12 hours
composer-available-for-24-hours = Available for 24 hours
composer-available-for-7-days = Available for 7 days
composer-available-for-usual-24-hours = Available for the usual 24 hours
composer-availability-set-by-network = Default availability
composer-attachment = Attachment
composer-reading-file = Reading the file…
composer-requested-priority-requestedpriority = Requested priority { $requestedPriority }
composer-copying-to-outbox = Copying to the outbox
composer-units-download-it-without-being-asked = Units download it without being asked
composer-download-reports = Download reports
composer-each-unit-says-when = Each unit says when it has the file
composer-availability = Availability
composer-to-chosen-of-count-members =
    { $count ->
        [one] To { $chosen } of { $count } member:
       *[other] To { $chosen } of { $count } members:
    }
composer-to-all-count-members =
    { $count ->
        [one] To the only other member:
       *[other] To all { $count } members:
    }
composer-and-count-more = and { $count } more
composer-count-nearby = { $count } nearby
composer-choose-members = Choose members
composer-this-text-is-count-bytes =
    { $count ->
        [one] This text is { $count } byte over the limit of { $limit }. Shorten it, or send it as a file.
       *[other] This text is { $count } bytes over the limit of { $limit }. Shorten it, or send it as a file.
    }
composer-this-text-is-over-count-bytes =
    { $count ->
        [one] This text is over { $count } byte, so it goes as a live transfer and may take longer.
       *[other] This text is over { $count } bytes, so it goes as a live transfer and may take longer.
    }
composer-not-sent = Not sent: only alerts work on this desk. Use the radio.
composer-composer = Composer
composer-message-party = Message { $party }
composer-send-status = Send a status
composer-goes-to-group-at-once = Goes to the group at once.
composer-reports-for-this-text = Reports for this text
composer-nothing-can-be-sent-until = Nothing can be sent until this page reaches the console again.
composer-there-is-no-link = There is no link. What you send will wait in the outbox.
composer-no-member-is-heard-nearby = No member is heard nearby, so this may reach nobody.
composer-this-unit-is-not-heard-nearby = This unit is not heard nearby, so this may reach nobody.
composer-you-have-not-joined-this-group = You have not joined this group, so the server may refuse this.
composer-only-file-goes-to-chosen-members = Only the file goes to the chosen members. The text goes to the whole group.
composer-no-text-can-be-sent-here = No text can be sent here.
composer-goes-inside-live-session = Goes inside the live session.
composer-goes-off-network = Goes off-network, and reaches only those nearby.
composer-continues-title = Continues “{ $title }”
composer-enter-sends = Enter sends. Shift+Enter starts a new line.
composer-choose-who-gets-file = Choose who gets the file
composer-find-member = Find a member
composer-none = None
composer-members = Members
composer-no-member-has-that-name = No member has that name.
composer-chosen-of-members = { $chosen } of { $members } chosen
composer-texts-are-not-allowed = Texts are not allowed
composer-sent-this-way = Sent this way, the priority changes no group’s state. Only a live session, or a file by live transfer, does.
composer-priority-notice = Priority notice
composer-you-are-in-emergency = You are in emergency.
composer-your-alert-has-not-been-sent = Your alert has not been sent.
composer-everything-that-you-send-is-emergency = Everything that you send is an emergency.
composer-your-alert-goes-with-it = Your alert goes with it.
composer-end-my-emergency = End my emergency
composer-end-your-emergency = End your emergency?
composer-your-alerts-are-cancelled = Your alerts are cancelled, and what you send goes at normal priority again. A group stays in emergency until that is ended too.
composer-normal-priority = Normal priority
composer-higher-priority = Higher priority
composer-there-are-no-quick-texts = There are no quick texts. Add them in Settings.
composer-replying-to-sender = Replying to { $sender }: { $excerpt }
composer-as-yourself = As yourself
composer-as-name = As { $name }
composer-send-as = Send as
composer-this-file-is-over-limit = This file is over the limit of { $sizeLimit }. Send a smaller one.
composer-this-network-carries-no-files = This network carries no files inside a message. Choose another path.
composer-only-file-of-up = Only a file of up to { $limit } fits inside a message. Choose another path.
composer-live-transfer-cannot-be-kept = A live transfer cannot be kept for a set time. Choose another path, or leave the availability to the network.
composer-requested-priority-is-whole-number = The requested priority is a whole number from 0 to { $highest }. Correct it, or leave it empty.
composer-units-get-this-without-being-asked = Units get this without being asked: the network makes files up to { $limit } mandatory.
composer-this-is-over-limit = This is over the { $limit } that units get without being asked, so each must accept it.
composer-choose-file-to-send = Choose a file to send
composer-remove-name = Remove { $name }
composer-file-has-gone = This file is no longer where it was. Attach it again, or remove it to send the rest.
composer-needs-reply = Needs a reply
composer-send-needing-reply = Send, and ask for a reply
composer-starts-new-conversation = Starts a new conversation
composer-role-is-not-active = The role { $role } is not active, so this goes under your own name.
composer-draft-in-the-way = Another draft is here. Send it or clear it, then press Edit again.
composer-ad-hoc-takes-only-live = An ad hoc group takes a file only as a live transfer. Choose that path under Advanced.
