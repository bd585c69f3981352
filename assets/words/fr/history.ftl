### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

history-files = Fichiers
history-texts = Textes
history-overview = Synthèse
history-emergency-log = Urgences
history-all-desks = Tous les postes
history-views-of-history = Vues de l’historique
history-desks = Postes
history-nothing-matches = Aucun résultat
history-try-fewer-filters = Essayez moins de filtres ou une période plus longue.
history-show-everything = Tout afficher
history-by = par { $by }
history-not-acknowledged = Non acquittée
history-still-open = En cours
history-message-or-session = Message ou session
history-past-and-present-emergencies = Urgences passées et en cours
history-who = Qui
history-verdict = Conclusion
history-no-emergencies = Aucune urgence
history-each-is-kept-here = Chacune est gardée ici, avec qui l’a acquittée, annulée et close, et en combien de temps.
history-active-filters = Filtres actifs
history-clear-all = Tout effacer
history-all-groups = Tous groupes
history-filters = Filtres
history-anyone = Tous
history-more-filters = Autres filtres
history-recipient = Destinataire
history-any = Indifférent
history-file-name = Nom du fichier
history-any-part-of-it = Tout ou partie
history-only-what-this-recipient-lacks = Seulement ce qui manque à ce destinataire
history-only-what-someone-lacks = Seulement ce qui manque à quelqu’un
history-from = Début
history-to = Fin
history-in-local-time = En heure locale : « 14:30 », « 2026-12-21 14:30 », « today » (aujourd’hui) ou « yesterday » (hier).
history-time = Période
history-yesterday = Hier
history-7-days = 7 jours
history-30-days = 30 jours
history-apply = Appliquer
history-raised-by = Déclenchée par
history-sender = Émetteur
history-day = Jour
history-only = Seulement
history-what-it-lacks = Ce qui lui manque
history-what-someone-lacks = Ce qui manque à quelqu’un
history-day-today = aujourd’hui
history-day-yesterday = hier
history-nobody-has-reported-having-it = Personne n’a signalé l’avoir
history-had-it-after = Reçu par { $have } sur { $expected } après { $delay }
history-had-it-at = Reçu par { $have } sur { $expected } à { $time }
history-share-that-had = L’instant visé, sur la courbe de la part des destinataires l’ayant reçu
history-file = Fichier
history-sent = Envoyés
history-received = Reçus
history-both = Les deux
history-who-has-it = Qui l’a
history-search-items =
    { $view ->
        [files] Fichiers et noms
       *[texts] Textes et noms
    }
history-sent-or-received = Envoyés ou reçus
history-list-of-items =
    { $direction ->
        [sent]
            { $view ->
                [files] Fichiers envoyés
               *[texts] Textes envoyés
            }
        [received]
            { $view ->
                [files] Fichiers reçus
               *[texts] Textes reçus
            }
       *[all]
            { $view ->
                [files] Tous les fichiers
               *[texts] Tous les textes
            }
    }
history-no-items =
    { $view ->
        [files]
            { $direction ->
                [sent] Aucun fichier envoyé
                [received] Aucun fichier reçu
               *[all] Aucun fichier envoyé ni reçu
            }
       *[texts]
            { $direction ->
                [sent] Aucun texte envoyé
                [received] Aucun texte reçu
               *[all] Aucun texte envoyé ni reçu
            }
    }
history-each-one-is-kept-here = Chacun est gardé ici, avec qui l’a reçu et quand.
history-not-reached = Non atteint
history-time-until-they-had-it = Délai de réception
history-half = Moitié
history-route-from-desk =
    { $chosen ->
        [yes] À des membres de { $party }
       *[no] À { $party }
    }
history-route =
    { $chosen ->
        [yes] De { $sender } à des membres de { $party }
       *[no] De { $sender } à { $party }
    }
history-tick =
    { $unit ->
        [s] { $value } s
        [min] { $value } min
        [h] { $value } h
       *[d] { $value } j
    }
history-spreadsheet-xlsx = Tableur (XLSX)
history-csv = CSV
history-json = JSON
history-export-caption =
    { $view ->
        [files] Tout ce que les filtres retiennent, une ligne par destinataire de chaque fichier.
        [texts] Tout ce que les filtres retiennent, une ligne par destinataire de chaque texte.
        [units] Tout ce que les filtres retiennent, une ligne par unité.
        [inquiry] Une ligne par unité, avec son résultat et l’heure à laquelle elle a eu le fichier.
        [compliance] Tout ce que les filtres retiennent, une ligne par unité dans chacun de ses groupes.
        [overview] Tout ce que les filtres retiennent, une ligne par jour.
       *[emergencies] Tout ce que les filtres retiennent, une ligne par urgence.
    }
history-server-holds-no-report = Le serveur n’a aucun accusé qui manque à ce poste.
history-filled-in-count-reports-from-server =
    { $count ->
        [one] { $count } accusé récupéré sur le serveur.
       *[other] { $count } accusés récupérés sur le serveur.
    }
history-ask-server-for-reports = Demander au serveur les accusés manqués par ce poste
history-asking-server = Interrogation du serveur…
history-fill-in-from-server = Compléter depuis le serveur
history-choose-group = Choisir un groupe
history-incident-report-button = Rapport…
history-incident-report = Rapport d’intervention
history-save-report = Enregistrer le rapport
history-one-page-that-prints-well = Une page à imprimer : qui avait chaque fichier, les exceptions{ $alerts ->
        [yes] , les alertes
       *[no] {""}
    } et la chronologie.
history-outcome = Résultat
history-saved-as-path = Enregistré sous { $path }
history-downloaded-of-expected = { $downloaded } sur { $expected }
history-files-sent = Fichiers envoyés
history-no-download-reported = Sans accusé de téléchargement
history-one-to = Individuel
history-to-several = À plusieurs
history-a-reply = Réponse
history-incident = Intervention
history-any-incident = Toute intervention
history-incident-name = Intervention : { $name }
history-closed-on-date = close le { $date }
history-incident-needs-no-times = Sans horaires, toute l’intervention est couverte.
history-lacks-of-count-files =
    { $count ->
        [one] Manque { $lacks } sur { $count } fichier
       *[other] Manque { $lacks } sur { $count } fichiers
    }
history-nothing-to-chart-yet = Rien à représenter
history-sent-files-that-asked = Les fichiers envoyés avec accusé de téléchargement sont comptés ici, par jour, groupe et unité.
history-downloads-by-day =
    { $days ->
        [1] Téléchargements par jour
        [7] Téléchargements par semaine
       *[other] Téléchargements par période de { $days } jours
    }
history-by-group = Par groupe
history-units-that-most-often-lack-file = Unités à qui il manque le plus de fichiers
history-every-unit-has-file = Chaque unité a tous les fichiers qui lui ont été envoyés.
history-count-files =
    { $count ->
        [one] { $count } fichier, téléchargements : { $downloaded } sur { $expected }
       *[other] { $count } fichiers, téléchargements : { $downloaded } sur { $expected }
    }
history-start-to-end = { $start } au { $end }
history-only-what-it-lacks = Manquants seulement
history-its-record = Son bilan
history-files-sent-to-it = Fichiers envoyés
history-has = Reçus
history-lacks = Manquants
history-usual-delay = Délai habituel
history-its-files = Ses fichiers
history-its-report = Son accusé
history-it-lacks-nothing = Rien ne lui manque
history-it-reported-downloading-every-file = Elle a accusé le téléchargement de tous les fichiers qui le demandaient.
history-no-files = Aucun fichier
history-none-of-these-files-went = Aucun de ces fichiers n’a été envoyé à cette unité.
history-find-unit = Chercher une unité
history-no-such-unit = Unité introuvable
history-lacks-of-sent = Manque { $lacks } sur { $sent }
history-review-desk-history-without = Consulter l’historique d’un poste, sans s’identifier
history-review-desk-history = Consulter l’historique d’un poste
history-open-read-only = Ouvrir en lecture seule
history-desk-can-go-on-running = Le poste peut rester en service : son historique n’est pas modifié et rien n’est envoyé. Ses Réglages indiquent le dossier, sous À propos. Une sauvegarde s’ouvre aussi.
history-read-only = Lecture seule
history-verify = Vérifier…
history-close-folder = Fermer le dossier
history-verify-history = Vérifier l’historique
history-raised = Début
history-look-in-both = Chercher dans les envois et les réceptions
history-counts-only-files = Fichiers avec accusés seulement. Choisissez une barre pour lister ses fichiers.
history-units-are-listed-once = Une unité figure ici si un fichier avec accusé lui a été envoyé dans cette période.
history-no-units = Aucune unité à compter
history-month = Mois
history-this-month = Ce mois-ci
history-last-month = Le mois dernier
history-as-of = État à
history-as-of-hint = Montre tout dans l’état où il était à cet instant.
history-heard-at-desks = Reçue à { $count } postes
history-one-desk = Un poste
history-whose-history = Quel historique ?
history-copy-of-archive = L’archive est seulement lue. Une copie de son historique est gardée sur cet ordinateur.
history-remember-address = La retenir sur cet ordinateur
history-remembering-saves-password = Elle est enregistrée dans les réglages, avec son mot de passe. Un poste qui s’identifie ici y copiera son historique.
history-close-archive = Fermer l’archive
