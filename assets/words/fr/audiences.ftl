### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

audiences-several = plusieurs destinataires
audiences-to-several = À plusieurs
audiences-one-list = Un seul envoi et une seule liste, pour tous groupes et unités
audiences-invitation = Choisissez ci-dessous des groupes et des unités. Chaque utilisateur ne figure qu’une fois dans la liste.
audiences-write-to-several = Écrire à plusieurs groupes et unités
audiences-to = À :
audiences-recipients = Qui le reçoit
audiences-add = Ajouter des groupes et des unités
audiences-who-gets-it = Qui le reçoit ?
audiences-find = Groupe, unité, rôle ou liste de diffusion
audiences-enter-adds = Entrée ajoute un nom, ou termine si le champ est vide.
audiences-typed-not-chosen = « { $name } » est saisi, mais pas choisi. Choisissez un nom dans la liste, ou videz le champ.
audiences-count-users =
    { $count ->
        [one] { $count } utilisateur
       *[other] { $count } utilisateurs
    }
audiences-nobody-yet = Personne n’est encore choisi
audiences-already-in = Déjà inclus
audiences-take-out-name = Retirer { $name }
audiences-recent = Récente
audiences-saved = Enregistrée
audiences-saved-as-name = Enregistrée sous « { $name } »
audiences-remove-saved = Supprimer cette liste
audiences-name-to-save = Nom, pour enregistrer cette liste
audiences-save = Enregistrer
audiences-forward = Transférer
audiences-forward-button = Transférer…
audiences-forward-selected = Transférer le message ou le fichier choisi
audiences-enter-forwards = Entrée transfère. Maj+Entrée ajoute sans envoyer.
audiences-replace = Remplacer
audiences-replace-button = Remplacer…
audiences-replace-selected = Remplacer le fichier choisi
audiences-replace-name = Remplacer { $name } ?
audiences-replace-meaning =
    { $chosen ->
        [yes] Il part aux mêmes membres de { $names }.
       *[no] Il part à { $names }.
    } L’ancienne version est rappelée dès que la nouvelle est partie.
