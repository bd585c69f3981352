### Model-translated from the English, and unreviewed.
### Traduit de l’anglais par un modèle, sans relecture.

first-start-other-profiles = Autres profils
first-start-your-profiles = Vos profils
first-start-sign-in-to-network = S’identifier sur { $network }
first-start-you-sign-in-with-your-browser = L’identification se fait dans votre navigateur, sur la page du réseau. D’ici là, aucun message ni alerte n’arrive à ce poste.
first-start-send-messages-and-files = Envoyez messages et fichiers aux unités sur le terrain, et voyez qui les a reçus.
first-start-profile-was-given-at-start = Le profil a été imposé au démarrage. Pour en changer, relancez la console.
first-start-try-built-in-lab = Essayer le labo intégré
first-start-simulated-network-on-this-computer = Un réseau simulé sur cet ordinateur, dont les unités écrivent, envoient des photos et répondent à vos fichiers. Ses données restent à part.
first-start-start-simulation = Lancer la simulation
first-start-sign-in-to-3gpp-mission = Identifiez-vous sur un réseau de données critiques 3GPP. Son adresse suffit, ou un fichier de profil de son administrateur.
first-start-set-up-connection = Configurer une connexion
first-start-version = Version { $version }
