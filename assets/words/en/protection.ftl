## Items

protection-encryption = Encryption
protection-end-to-end = Encrypted from end to end
protection-exposed = Should have been encrypted
protection-exposed-meaning = It came in clear. Others may have read or changed it on the way.
protection-locked-meaning = Encrypted with a key that this desk does not have yet.
protection-unreadable-meaning = Encrypted, but damaged or forged, or its key is revoked.
protection-unknown-meaning = Not known until the file is downloaded.
protection-waiting-for-key = Waiting for its key
protection-cannot-be-read = Cannot be read
protection-encrypted-message = Encrypted message
protection-may-be-alert = Encrypted message, which may be an alert. Ask by radio.
protection-this-came-in-clear = This came with it, in clear:

## Sending

protection-sent-here = What you send here is encrypted from end to end
protection-no-usable-key =
    { $kind ->
        [group] This group’s key
       *[identity] Your identity key
    } { $state ->
        [pending] is not active yet
        [expired] has run out
        [revoked] has been revoked
       *[missing] has not come
    }. No message or file can be sent here without it.

## Alarms

protection-unverified = Unverified
protection-unverified-meaning = It could not be opened or verified, so any of it may be false. Check by radio.

## The desk’s keys

protection-keys = Keys
protection-fetch-your-keys = Fetch the keys that encrypt your messages
protection-identity-key = Identity key
protection-signalling-key = Signalling key
protection-key-of-group = Group key of { $group }
protection-usable = Usable
protection-missing = Missing
protection-pending = Not active yet
protection-expired = Run out
protection-revoked = Revoked
protection-running-out = Running out
protection-until-time = Until { $time }
protection-no-later-key = No later key has come. Tell your administrator before this one runs out.
protection-gateway-has-it = A security gateway has this key too, and can read what is sent.
protection-key-fault = The latest key is not held: { $fault }
protection-after-restart = After a restart
protection-keys-stored = The keys are still there. They are stored under a secret from this computer’s keyring.
protection-keys-in-memory = The keys must be fetched from the network again. With no keyring, they are only in memory.

## The lab

protection-encrypt-simulation = With end-to-end encryption
protection-lab-is-not-protected = This lab is not protected
protection-start-it-again = Leave the simulation in Settings, and start it again with “With end-to-end encryption” ticked.
protection-start-it-with-flag = To have it serve keys, start it with “mcdata lab --protected”.
protection-lab-plays-key-servers = The lab plays both key servers, the KMS and the GMS
protection-deliver = Deliver withheld keys
protection-keys-of-group = Keys of { $group }
protection-group-key = Key (GMK)
protection-state = State
protection-active-from = Active from
protection-runs-out = Runs out
protection-withheld-from = Withheld from
protection-in-use = In use
protection-replaced = Replaced
protection-becomes-active = A new key becomes active
protection-at-once = At once
protection-never = Never
protection-after-delay = After { $delay }
protection-withhold-from = Withhold it from
protection-change-key = Change the key
protection-revoke-ask = Revoke…
protection-revoke = Revoke the keys
protection-revoke-question = Revoke all the keys of { $group }?
protection-revoke-effect = No message or file can be sent to the group until it has a new key. What was sent under these keys, and is not yet opened, can never be read.
protection-csk = Signalling key (CSK)
protection-csk-purpose = It protects the XML between a user’s clients and the server.
protection-whose-key = Whose key
protection-give-new-key = Give a new key
protection-csk-sent = A new key for { $user } was sent at { $time }.
