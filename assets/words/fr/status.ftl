### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

status-no-report = Sans accusé
status-undelivered = Non remis
status-delivered = Reçu
status-read = Lu
status-replied = A répondu
status-no-reply = Sans réponse
status-read-no-reply = Lu, sans réponse
status-delivered-no-reply =
    { $asked ->
        [yes] Reçu, non lu
       *[no] Reçu, sans réponse
    }
status-deferred = Différé
status-accepted = Accepté
status-expired = Expiré
status-recalled = Rappelé
status-expired-or-recalled = Expiré ou rappelé
status-sent-again = Renvoyé
status-waiting-in-outbox = Dans la file d’envoi
status-held = Retenu
status-not-sent = Non envoyé
status-cancelled = Annulé
status-received = Reçu
status-offered = Proposé
status-left-for-later = Remis à plus tard
status-downloading = Téléchargement
status-saved = Enregistré
status-no-longer-available = Plus disponible
status-download-failed = Échec du téléchargement
status-not-received = Non reçu
status-repeating =
    { $state ->
        [sending] Renvoi en cours
        [held] Pas encore renvoyé
       *[waiting] En attente de renvoi
    }
status-not-sent-in-full = Envoi incomplet
status-delivery-report = Accusé de réception
status-read-report = Accusé de lecture
status-delivery-and-read-reports = Réception et lecture
status-download-report = Accusé de téléchargement
status-share =
    { $status ->
        [downloaded]
            { $count ->
                [one] { $count } téléchargé
               *[other] { $count } téléchargés
            }
        [read]
            { $count ->
                [one] { $count } lu
               *[other] { $count } lus
            }
        [delivered]
            { $count ->
                [one] { $count } reçu
               *[other] { $count } reçus
            }
        [replied]
            { $count ->
                [one] { $count } réponse
               *[other] { $count } réponses
            }
        [no-reply] { $count } sans réponse
        [accepted]
            { $count ->
                [one] { $count } accepté
               *[other] { $count } acceptés
            }
        [deferred]
            { $count ->
                [one] { $count } différé
               *[other] { $count } différés
            }
        [rejected] { $count } refus
        [expired]
            { $count ->
                [one] { $count } expiré
               *[other] { $count } expirés
            }
        [recalled]
            { $count ->
                [one] { $count } rappelé
               *[other] { $count } rappelés
            }
        [failed] { $count } en échec
        [undelivered] { $count } non remis
       *[no-report] { $count } sans accusé
    }
status-not-asked = Accusé non demandé
