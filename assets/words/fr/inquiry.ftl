### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

inquiry-inquiry = Enquête
inquiry-who-had-this = Qui l’avait ?
inquiry-who-had-document = Qui avait un document ?
inquiry-found-by-content = Il est retrouvé par son contenu, quels que soient son émetteur et son nom. Vous voyez alors qui l’avait à un instant donné, qui ne l’avait pas, et ce qui a été fait.
inquiry-file-on-this-computer = Un fichier sur cet ordinateur
inquiry-or-its-hash = Ou son SHA-256
inquiry-pick-sent-file = Choisir un fichier envoyé
inquiry-find-who-had-it = Chercher qui l’avait
inquiry-change = Changer
inquiry-no-send = Aucun envoi trouvé
inquiry-answer = Réponse
inquiry-by = Avant
inquiry-by-time = à { $time }
inquiry-type-or-pick = Heure, ou clic sur la courbe
inquiry-no-moment = Aucun instant choisi
inquiry-clear-moment = Effacer l’instant
inquiry-moment-in-question = L’instant visé
inquiry-by-the-moment = À temps, en retard et jamais
inquiry-in-time = À temps
inquiry-late = En retard
inquiry-never = Jamais
inquiry-had-it = Reçu
inquiry-not-counted = Hors compte
inquiry-not-counted-names = Hors compte : { $names }
inquiry-desk-could-not-hear = Le poste n’entendait plus
inquiry-this-desk-only = Seuls les envois de ce poste sont comptés.
inquiry-ask-all-desks = Interroger tous les postes
inquiry-status-then = État alors
inquiry-had-it-at = Reçu à
inquiry-not-yet-offered = Non proposé
inquiry-no-reports-asked = Aucun accusé n’a été demandé
inquiry-nobody-can-tell = Nul ne peut donc dire qui l’avait. Voici les unités auxquelles il a été proposé.
inquiry-its-story = Déroulé de l’unité
inquiry-sends = Envois
inquiry-desks = Postes et liaison
inquiry-desk-by-itself = le poste lui-même
inquiry-desk-concluded = Conclusion du poste, et non réponse de l’unité
inquiry-held-back = Au plus tard : le serveur a retenu l’accusé
inquiry-waited = En attente depuis { $time }
inquiry-deadline-missed = Échéance dépassée
inquiry-at-desk = Au poste : { $user }
inquiry-cut-short = Aucune déconnexion n’est enregistrée : la fin a pu venir plus tôt.
inquiry-from-then-on = Jusqu’à la fin
inquiry-until = Jusqu’à { $time }
inquiry-quote = « { $text } »
inquiry-compliance = Conformité
inquiry-target-in-minutes = Objectif (min)
inquiry-within = Reçus en { $target } au plus
inquiry-by-unit = Par unité
inquiry-no-group = Sans groupe
inquiry-unit-counts-in-each-group = Fichiers avec accusés seulement. Une unité compte dans chacun de ses groupes, quel que soit celui de l’envoi.
inquiry-any-send = Tous les envois de ce contenu
inquiry-by-optional = À temps avant (facultatif)
inquiry-working = En cours…
inquiry-result = Résultat de l’opération
inquiry-evidence = Preuves
inquiry-one-signed-zip = Un ZIP signé avec le rapport, ses lignes, ses fichiers et sa piste d’audit, vérifiable hors ligne.
inquiry-save-evidence = Enregistrer les preuves
inquiry-signed-with-key = Signé avec la clé dont voici l’empreinte :
inquiry-copy-fingerprint = Copier l’empreinte
inquiry-hand-fingerprint = Transmettez l’empreinte à qui vérifiera le dossier, par une autre voie que celui-ci.
inquiry-quotes-direct-messages = Son rapport cite des messages directs, qui peuvent porter sur tout sujet. Lisez-le avant de le remettre.
inquiry-check-evidence = Vérifier des preuves
inquiry-check-evidence-button = Vérifier des preuves…
inquiry-check-finds = Trouve ce qui a été modifié, ajouté ou retiré d’un dossier depuis sa signature.
inquiry-package = Dossier de preuves (ZIP)
inquiry-expected-fingerprint = Empreinte de la clé du signataire (facultatif)
inquiry-check-package = Vérifier le dossier
inquiry-check-of-package = Vérification du dossier
inquiry-package-intact = Intact.
inquiry-package-fails = Ne vous fiez pas à ce dossier.
inquiry-compare-fingerprint = N’importe qui peut signer un dossier. Pour savoir qui a signé celui-ci, comparez l’empreinte à celle que le poste vous a donnée.
inquiry-hold = Gel
inquiry-hold-keeps =
    { $shared ->
        [yes] Soustrait cet historique à la purge sur ce poste seulement. À refaire sur les autres postes.
       *[no] Soustrait cet historique à la purge.
    }
inquiry-name-of-hold = Nom du gel
inquiry-add-hold = Geler
inquiry-hold-stands = Le gel « { $name } » vaut jusqu’à sa levée.
inquiry-holds = Gels
inquiry-holds-button = Gels…
inquiry-kept-from-retention = Soustrait à la purge
inquiry-no-holds = Il n’y en a aucun. Pour soustraire une enquête à la purge, ajoutez-en un sous Rapport, dans l’Historique.
inquiry-holds-are-kept = La purge ne supprime rien de ce dont ils dépendent.
inquiry-document-hash = Document { $hash }…
inquiry-remove = Lever…
inquiry-keep-hold = Le garder
inquiry-remove-hold = Lever le gel
inquiry-removing-lets-retention = La purge pourra alors supprimer cet historique pour de bon.
inquiry-count-sends =
    { $count ->
        [one] { $count } envoi
       *[other] { $count } envois
    }
inquiry-had-it-by =
    { $timed ->
        [yes] { $have } sur { $expected } l’avaient à { $time }
       *[no] { $have } sur { $expected } l’ont reçu
    }
inquiry-some-unasked =
    { $count ->
        [one] Un envoi ne demandait pas d’accusé. Les unités qui n’ont eu que celui-là ne sont pas comptées.
       *[other] { $count } envois ne demandaient pas d’accusé. Les unités qui n’ont eu que ceux-là ne sont pas comptées.
    }
inquiry-recalled =
    { $only ->
        [yes] Il a été rappelé à { $time }. Dès lors, nul ne pouvait l’obtenir et il ne manque à personne.
       *[no] Un de ses envois a été rappelé à { $time }.
    }
inquiry-went =
    { $kind ->
        [file] Envoyé à { $party } par { $sender }
       *[text] Message écrit à { $party } par { $sender }
    }
inquiry-reply-from = Réponse de { $sender }
inquiry-chased =
    { $went ->
        [yes] Renvoyé par { $actor }
       *[no] Renvoi demandé par { $actor }, mais non parti
    }
inquiry-files-as-signed =
    { $count ->
        [one] { $count } fichier est tel qu’il a été signé.
       *[other] { $count } fichiers sont tels qu’ils ont été signés.
    }
inquiry-report-title =
    { $holds ->
        [yes] Rapport, preuves et gel
       *[no] Rapport et preuves
    }
inquiry-accounts = Ce qui s’est passé
inquiry-watch-covers =
    { $outages ->
        [0] Aucune perte de liaison n’est enregistrée. Ceci va du premier envoi à sa dernière suite connue, et un jour de plus si une unité ne l’a toujours pas.
       *[other] Ceci va du premier envoi à sa dernière suite connue, et un jour de plus si une unité ne l’a toujours pas.
    }
inquiry-signed-out =
    { $exact ->
        [yes] Déconnecté
       *[no] Déconnecté, alors ou avant
    }
