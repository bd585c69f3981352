### Model-translated from the English, and not reviewed by a person.

## Windows and dialogs

window-history = Historique · MCData Console
window-map = Carte · MCData Console
window-failed = Ne répond pas · { $title }
close-title = Fermer MCData Console ?
close-warning =
    { $count ->
        [0] Console fermée, aucune alerte d’urgence ni aucun message n’arrive à ce poste.
        [one] Une alarme est encore ouverte. Console fermée, aucune alerte d’urgence ni aucun message n’arrive à ce poste.
       *[other] { $count } alarmes sont encore ouvertes. Console fermée, aucune alerte d’urgence ni aucun message n’arrive à ce poste.
    }
close-minimise = La réduire
close-confirm = Fermer la console
close-keep = La laisser ouverte
alarm-title = Alarme · MCData Console
alarm-why = Ceci s’affiche ici car la fenêtre de la console ne fonctionne plus. Les appels suivants s’afficheront après votre réponse.
alarm-reload = Recharger la fenêtre
alarm-acknowledge = Acquitter
alarm-leave = Laisser sonner

## Tray

tray-show = Afficher MCData Console
tray-quiet = Connecté, aucune alarme
tray-not-connected = Non connecté
tray-imminent-peril = Péril imminent
tray-emergency = Urgence

## Notifications

note-emergency = URGENCE : { $from }
note-imminent-peril = PÉRIL IMMINENT : { $from }
note-alert-from = Alerte depuis { $position }
note-alert = Alerte, sans position
note-group = Tout le groupe est dans cet état
note-item = Un message ou un fichier de cette priorité
note-over = Annulée depuis
note-alert-unconfirmed = Votre alerte n’est pas passée
note-alert-refused = Votre alerte a été refusée
note-more-alarms =
    { $count ->
        [one] { $count } autre alarme
       *[other] { $count } autres alarmes
    }
note-dismiss = Masquer
note-unknown-sender = Émetteur inconnu
note-file = Fichier : { $name }
note-file-failed = Un fichier n’a pas été enregistré
note-release = Votre envoi va être interrompu
note-deadline = Un délai est écoulé : { $count ->
        [one] { $count } destinataire est encore attendu
       *[other] { $count } destinataires sont encore attendus
    }
note-extension = Un émetteur demande un délai
note-extension-advice = Accordez-le ou refusez-le dans la fenêtre.
note-not-sent = Non envoyé
note-link-lost = Liaison perdue

## The menu bar of macOS

menu-about = À propos de MCData Console
menu-hide = Masquer MCData Console
menu-hide-others = Masquer les autres
menu-quit = Quitter MCData Console
menu-edit = Édition
menu-undo = Annuler
menu-redo = Rétablir
menu-cut = Couper
menu-copy = Copier
menu-paste = Coller
menu-select-all = Tout sélectionner
menu-window = Fenêtre
menu-minimise = Placer dans le Dock
menu-full-screen = Plein écran
menu-close = Fermer la fenêtre
menu-history = Historique dans une autre fenêtre
menu-map = Carte dans une autre fenêtre
