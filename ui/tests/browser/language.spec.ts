import { audit } from '../rig/audit';
import { expect, test } from '../rig/fixtures';
import { NORTH } from '../rig/lab';

const FRENCH = 'Français (traduit par un modèle)';

test('a dispatcher works in French, and the choice outlasts a restart', async ({
  desk,
  lab,
  page,
  sandbox,
}) => {
  const root = page.locator('html');
  const screens = page.getByRole('banner');
  await desk.goTo('Settings');
  await page.getByLabel('Language').selectOption(FRENCH);
  await expect(root).toHaveAttribute('lang', 'fr');
  await expect(page.getByRole('heading', { name: 'Réglages' })).toBeVisible();
  await audit(page, 'settings');

  await page.getByLabel('Tête antérieure').fill('nonsense');
  await desk.button('Vérifier').click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText(
    'Ce n’est pas une tête de la piste d’audit. That is not a head of the audit trail.',
  );

  await desk.button(/^Régulation/, screens).click();
  const details = page.getByRole('region', { name: 'Détails' });
  await desk.pick('Joindre un fichier', sandbox.file('plan.txt', Buffer.alloc(1)));
  await expect(page.getByRole('group', { name: 'Pièce jointe' })).toContainText(/1 octet(?!s)/);
  await desk.button('Retirer plan.txt').click();
  await desk.pick('Joindre un fichier', sandbox.file('plan.pdf', Buffer.alloc(2500)));
  await expect(page.getByRole('group', { name: 'Pièce jointe' })).toContainText('2,5 ko');
  await expect(page.getByText(/^Aux \d+ membres\s:/)).toBeVisible();
  await desk.button('Envoyer').click();
  await expect(details.getByRole('heading', { name: 'Fichier pour North' })).toBeVisible();
  await expect(details).toContainText(/Téléchargé par [1-9]\d* sur \d+/);

  await lab.steer('e1', 'raise-alert', '--group', NORTH);
  const alarms = page.getByRole('region', { name: 'Alarmes' });
  await expect(alarms).toContainText('Alerte sur North');
  await audit(page, 'dispatch');
  await desk.button('Acquitter').click();
  await expect(alarms).toContainText('Acquittée');

  await desk.stop();
  await desk.start(lab.profile('desk'));
  await expect(page.getByRole('status', { name: 'Liaison' })).toHaveText('Connecté');
  await desk.button('Réglages').click();
  await page.getByLabel('Langue').selectOption('English');
  await expect(root).toHaveAttribute('lang', 'en');
  await desk.connected();
});

test('the language can be chosen at the first start', async ({ app, page }) => {
  await app.start();
  await page.getByLabel('Language').selectOption(FRENCH);
  await expect(app.button('Lancer la simulation')).toBeVisible();
  await audit(page, 'first start');
});
