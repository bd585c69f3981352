### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

assistant-network-address = Adresse du réseau
assistant-name-or-web-address = Un nom ou une adresse web, fournis par l’administrateur du réseau.
assistant-connect = Se connecter
assistant-stopped-for-alarm = La connexion a été arrêtée, car elle aurait fermé ce poste sur une nouvelle alarme.
assistant-fill-in-only-what-administrator = Ne remplissez que ce que l’administrateur a fourni. Certificats et clés sont des fichiers PEM.
assistant-certificate-authority-file = Fichier de l’autorité de certification
assistant-sign-in-client-id = ID client d’authentification
assistant-client-certificate-file = Fichier du certificat client
assistant-client-key-file = Fichier de la clé client
assistant-sip-password = Mot de passe SIP
assistant-http-proxy = Proxy HTTP
assistant-network-state = { $network } : { $state }.
assistant-show-steps = Voir les étapes
assistant-stop-check = Arrêter le test
assistant-dismiss-check = Masquer le test
assistant-change-details = Modifier les paramètres
assistant-show-trace = Voir la trace
assistant-profile-name-optional = Nom du profil (facultatif)
assistant-tells-it-from-your-other-profiles = Le distingue de vos autres profils. Chacun garde ses messages et son historique.
assistant-connect-with-details-by-hand = Connexion par saisie manuelle
assistant-give-its-address = Indiquez son adresse, puis identifiez-vous. Vos groupes et vos droits viennent du réseau.
assistant-were-you-given-something-else = Vous avez reçu autre chose ?
assistant-enter-details-by-hand = Saisir à la main
assistant-page-is-open = La page est ouverte. Revenez ici après vous être identifié.
assistant-open-page-again = Rouvrir la page
assistant-open-sign-in-page = Ouvrir la page d’identification
assistant-copy-sign-in-address = Copier l’adresse d’identification
assistant-certificate = Certificat
assistant-sign-in = Identification
assistant-configuration = Configuration
assistant-registration = Enregistrement
assistant-authorisation = Autorisation
assistant-look-up-network-address = Résoudre l’adresse du réseau.
assistant-reach-its-server = Joindre son serveur.
assistant-make-sure-that-server-is = Vérifier l’identité du serveur.
assistant-sign-in-on-network-own-page = S’identifier sur la page du réseau, dans le navigateur.
assistant-fetch-your-groups = Obtenir vos groupes, droits et limites.
assistant-tell-network-where-to-reach = Indiquer au réseau où joindre ce poste.
assistant-be-admitted-to-data-service = Être admis au service de données.
assistant-join-your-groups = Rejoindre vos groupes.
assistant-try-file-server = Essayer le serveur de fichiers.
assistant-checking = En cours
assistant-warning = Avertissement
assistant-waiting-for-you-to-sign-in = En attente de votre identification
assistant-checking-connection = Test de la connexion
assistant-step-failed = Échec à l’étape { $step }
assistant-connection-works-with =
    { $count ->
        [one] La connexion fonctionne, avec { $count } avertissement
       *[other] La connexion fonctionne, avec { $count } avertissements
    }
assistant-connection-works = La connexion fonctionne
assistant-delivery = Remise
assistant-send-yourself-message = Vous envoyer un message, et le voir arriver.
assistant-save-habit = L’enregistrer dans le profil
