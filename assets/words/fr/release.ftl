### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

release-warning-from-actor = Préavis donné par { $actor }
release-sender-asked-for-more-time = { $sender } : demande de délai
release-more-time-granted-by-actor = Délai accordé par { $actor }
release-more-time-refused-by-actor = Délai refusé par { $actor }
release-recalled-by-actor = Rappelé par { $actor }
release-cancelled-by-actor = Annulé par { $actor }
release-ended-by-actor = Arrêté par { $actor }
release-you-warned-sender = Vous avez prévenu { $sender } de l’arrêt imminent
release-actor-is-about-to-end = { $actor } va arrêter cette transmission
release-waiting-for-actor-to-grant = En attente d’un délai accordé par { $actor }
release-sender-asks-for-more-time = { $sender } demande un délai
release-no-reason-given = Aucun motif donné
release-remaining-left-to-send = { $remaining } à envoyer
release-extend = Prolonger
release-grant = Accorder
release-transmissions-being-ended = Transmissions en cours d’arrêt
release-recall = Rappeler…
release-end-transmission = Arrêter la transmission…
release-warn-sender-first = Prévenir d’abord l’émetteur
release-end-it-at-once = Arrêter tout de suite
release-recall-this-file = Rappeler ce fichier ?
release-recall-file = Rappeler le fichier
release-end-sender-transmission = Arrêter la transmission de { $sender } ?
release-send-warning = Envoyer le préavis
release-end-it-now = Arrêter maintenant
release-to-you = Pour vous
release-those-who-lack-file-can = Ceux qui n’ont pas le fichier ne pourront plus l’obtenir. Ceux qui l’ont enregistré le gardent.
release-how-should-it-end = Comment l’arrêter ?
release-it-ends-in-few-seconds = Arrêt dans quelques secondes, sauf si { $sender } demande un délai. Vous déciderez alors.
release-sender-cannot-ask-for-more-time = { $sender } ne pourra pas demander de délai.
release-reason-optional = Motif (facultatif)
release-kept-in-this-desk-history = Conservé dans l’historique de ce poste. Hors réseau, personne n’est prévenu.
release-shown-to-everyone-concerned = Visible de tous les intéressés, avec votre nom.
release-steps-of-ending = Étapes de l’arrêt
