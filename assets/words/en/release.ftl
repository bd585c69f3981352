release-warning-from-actor = Warning from { $actor }
release-sender-asked-for-more-time = { $sender } asked for more time
release-more-time-granted-by-actor = More time granted by { $actor }
release-more-time-refused-by-actor = More time refused by { $actor }
release-recalled-by-actor = Recalled by { $actor }
release-cancelled-by-actor = Cancelled by { $actor }
release-ended-by-actor = Ended by { $actor }
release-you-warned-sender = You warned { $sender } that it is about to end
release-actor-is-about-to-end = { $actor } is about to end this transmission
release-waiting-for-actor-to-grant = Waiting for { $actor } to grant more time
release-sender-asks-for-more-time = { $sender } asks for more time
release-no-reason-given = No reason given
release-remaining-left-to-send = { $remaining } left to send
release-extend = Extend
release-grant = Grant
release-transmissions-being-ended = Transmissions being ended
release-and-count-more-transmissions =
    { $count ->
        [one] And { $count } more transmission.
       *[other] And { $count } more transmissions.
    }
release-recall = Recall…
release-end-transmission = End transmission…
release-warn-sender-first = Warn the sender first
release-end-it-at-once = End it at once
release-recall-this-file = Recall this file?
release-recall-file = Recall the file
release-end-sender-transmission = End { $sender }’s transmission?
release-send-warning = Send the warning
release-end-it-now = End it now
release-to-you = To you
release-those-who-lack-file-can = Those who lack the file can no longer get it. Those who have saved it keep it.
release-how-should-it-end = How should it end?
release-it-ends-in-few-seconds = It ends in a few seconds, unless { $sender } asks for more time. You then decide.
release-sender-cannot-ask-for-more-time = { $sender } cannot ask for more time.
release-reason-optional = Reason (optional)
release-kept-in-this-desk-history = Kept in this desk’s history. Off-network, nobody is told.
release-shown-to-everyone-concerned = Shown to everyone concerned, with your name.
release-steps-of-ending = Steps of the ending
