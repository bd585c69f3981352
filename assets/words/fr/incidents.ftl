### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

incidents-incident = Intervention
incidents-incidents = Interventions
incidents-closed-incidents = Interventions closes
incidents-show-closed = Afficher les interventions closes
incidents-new = Nouvelle intervention
incidents-open = Ouvrir l’intervention
incidents-open-from-alarm = Ouvrir une intervention…
incidents-go-to = Voir son intervention
incidents-reference = Référence (facultatif)
incidents-units-see-nothing = Les unités n’en sont pas informées.
incidents-documents = Documents en vigueur
incidents-documents-and-members = Documents et membres
incidents-no-documents = Un fichier envoyé à l’intervention figure ici, et est proposé à ceux qui la rejoignent.
incidents-reached-of-expected-have-it =
    { $reached ->
        [one] { $reached } sur { $expected } l’a
       *[other] { $reached } sur { $expected } l’ont
    }
incidents-add-button = Ajouter…
incidents-add = Ajouter
incidents-add-members = Ajouter à l’intervention
incidents-newcomers-get-documents = Les documents en vigueur leur sont proposés.
incidents-newcomers-offered =
    { $count ->
        [one] { $count } document est proposé aux nouveaux membres.
       *[other] { $count } documents sont proposés aux nouveaux membres.
    }
incidents-note = Note
incidents-write-note = Écrire une note
incidents-add-note = Ajouter la note
incidents-note-meaning = Elle figure au journal et au rapport. Aucune unité ne la reçoit.
incidents-more = Renommer ou clore
incidents-rename-item = Renommer…
incidents-rename = Renommer
incidents-rename-title = Renommer l’intervention
incidents-close-item = Clore l’intervention…
incidents-close = Clore l’intervention
incidents-close-name = Clore { $name } ?
incidents-close-meaning = Vous ne pourrez plus y écrire. Son dossier est conservé, et elle peut être rouverte. Ses alarmes ne sont pas closes.
incidents-closed-at-time = Close à { $time }. Rouvrez-la pour y écrire.
incidents-reopen = Rouvrir
incidents-report-on-name = Rapport sur { $name }
incidents-step =
    { $kind ->
        [open] Ouverte par { $actor }, avec { $subject }
        [open-empty] Ouverte par { $actor }
        [add] Ajout de { $subject } par { $actor }
        [remove] Retrait de { $subject } par { $actor }
        [rename] Renommée « { $subject } » par { $actor }
        [close] Close par { $actor }
        [reopen] Rouverte par { $actor }
       *[note] Note écrite par { $actor }
    }
incidents-play = Jouer une intervention
incidents-playing = En cours…
incidents-play-meaning = Les unités simulées et ce poste jouent un feu d’entrepôt, en moins d’une minute.
