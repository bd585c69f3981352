<script lang="ts">
  import { transport } from '../../bridge';
  import type { Command, Session, Settings, Theme } from '../../bridge/protocol';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import CheckEvidence from '../../features/evidence/CheckEvidence.svelte';
  import Holds from '../../features/evidence/Holds.svelte';
  import { textReportOptions } from '../../format/status';
  import MapSettings from '../map/MapSettings.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import LanguageSelect from '../../words/LanguageSelect.svelte';
  import AlarmSettings from './AlarmSettings.svelte';
  import ApplicationEditor from './ApplicationEditor.svelte';
  import Backup from './Backup.svelte';
  import Connection from './Connection.svelte';
  import Diagnostics from './Diagnostics.svelte';
  import Keys from './Keys.svelte';
  import Profiles from './Profiles.svelte';
  import QuickTextEditor from './QuickTextEditor.svelte';
  import ReceivingSettings from './ReceivingSettings.svelte';
  import Retention from './Retention.svelte';
  import SharedArchive from './SharedArchive.svelte';
  import StartAtLogin from './StartAtLogin.svelte';
  import UnitSettings from './UnitSettings.svelte';
  import Verify from './Verify.svelte';

  const themes: { value: Theme; label: string }[] = $derived([
    { value: 'system', label: t('settings-follow-system') },
    { value: 'dark', label: t('settings-dark') },
    { value: 'light', label: t('settings-light') },
  ]);

  let { current }: { current: Session } = $props();
  const desk = getDesk();
  const saving = new Action();

  type Changes = Extract<Command, { command: 'change-settings' }>['changes'];

  // Shown meanwhile, so that a second change builds on the first. One that is refused is dropped.
  let unsaved = $state.raw<Changes[]>([]);
  const settings = $derived(
    unsaved.reduce<Settings>(
      (all, changes) => ({
        ...all,
        ...changes,
        receiving: { ...all.receiving, ...changes.receiving },
      }),
      current.settings,
    ),
  );
  let latest = Promise.resolve();

  function save(changes: Changes): Promise<void> {
    const send = () => session.change({ command: 'change-settings', changes });
    unsaved = [...unsaved, changes];
    latest = latest.then(send, send).finally(() => (unsaved = unsaved.slice(1)));
    return latest;
  }

  const change = (changes: Changes) => void saving.run(() => save(changes));
</script>

<div class="settings">
  <div class="page stack">
    <div>
      <h1 class="page-title">{t('common-settings')}</h1>
      <p class="caption">{t('settings-changes-are-saved-as-you')}</p>
    </div>
    {#if saving.problem}<div class="unsaved">
        <Warning problem={saving.problem} />
      </div>{/if}

    <div class="column stack">
      <Section title={t('common-this-desk')}>
        <Setting name={t('settings-theme')}>
          <Select
            label={t('settings-theme')}
            options={themes}
            bind:value={() => settings.theme, (theme) => change({ theme })}
          />
        </Setting>
        <Setting name={t('common-language')}
          ><LanguageSelect
            bind:value={() => settings.language, (language) => change({ language })}
          /></Setting
        >
        <Setting
          name={t('settings-notifications')}
          text={t('settings-for-what-arrives-while-desktop')}
        >
          <Checkbox
            label={t('settings-show-notifications')}
            bind:checked={
              () => settings.notifications, (notifications) => change({ notifications })
            }
          />
        </Setting>
        {#if transport.loginEntry}<StartAtLogin entry={transport.loginEntry} />{/if}
        <Setting
          name={t('settings-reports-for-texts')}
          text={t('settings-what-text-asks-its-recipients')}
        >
          <Select
            label={t('settings-reports-for-texts')}
            options={textReportOptions()}
            bind:value={() => settings.text_reports, (text_reports) => change({ text_reports })}
          />
        </Setting>
      </Section>

      <Section title={t('common-emergencies')}
        ><AlarmSettings {settings} onchange={change} /></Section
      >

      <Section title={t('settings-receiving-files')}>
        <ReceivingSettings
          policy={settings.receiving}
          onchange={(receiving) => change({ receiving })}
        />
      </Section>

      <Section title={t('common-history')}>
        {#if desk.onBuiltInLab}
          <Setting
            name={t('settings-retention-and-archive')}
            text={t('settings-simulation-is-not-copied')}
          />
        {:else}
          <Retention
            days={settings.retention_days}
            onchange={(retention_days) => change({ retention_days })}
          />
        {/if}
        <Holds />
        {#if !desk.onBuiltInLab}
          <SharedArchive
            url={current.settings.archive_url}
            onchange={(archive_url) => save({ archive_url })}
          />
        {/if}
        <Verify />
        <CheckEvidence />
        <Backup />
      </Section>
    </div>

    <div class="column stack">
      <Section title={t('common-map')}><MapSettings {settings} onchange={change} /></Section>

      <Section title={t('common-units')}><UnitSettings {settings} onchange={change} /></Section>

      <Section title={t('common-quick-texts')}>
        <QuickTextEditor
          texts={settings.quick_texts}
          onchange={(quick_texts) => change({ quick_texts })}
        />
      </Section>

      <Section title={t('settings-applications')}>
        <ApplicationEditor
          applications={settings.applications}
          onchange={(applications) => change({ applications })}
        />
      </Section>

      <Section title={t('common-connection')}><Connection {current} /></Section>

      {#if desk.view.keys.length > 0}
        <Section title={t('protection-keys')}><Keys /></Section>
      {/if}

      {#if !current.fixed}
        <Section title={t('settings-profiles')}><Profiles profiles={current.profiles} /></Section>
      {/if}

      <Section title={t('settings-about')}>
        <Setting name={t('common-data-folder')}><code>{desk.view.data_dir}</code></Setting>
        <Setting name={t('settings-version')}
          >{t('settings-mcdata-console-version', { version: current.version })}</Setting
        >
        <Setting name={t('settings-tester-tools')} text={t('settings-tester-tools-are')}>
          <Checkbox
            label={t('settings-show-tester-tools')}
            bind:checked={() => settings.tester_tools, (tester_tools) => change({ tester_tools })}
          />
        </Setting>
        <Diagnostics />
      </Section>
    </div>
  </div>
</div>

<style>
  .settings {
    flex: 1;
    overflow: auto;
    background: var(--canvas);
  }

  .page {
    gap: var(--space-6);
    max-width: 48rem;
    margin: auto;
    padding: var(--space-6);
  }

  .unsaved {
    position: sticky;
    top: var(--space-2);
    z-index: var(--layer-overlay);
  }

  .column {
    align-content: start;
    gap: var(--space-6);
  }

  @media (min-width: 1800px) {
    .page {
      grid-template-columns: 1fr 1fr;
      max-width: 96rem;
    }

    .page > :not(.column) {
      grid-column: 1 / -1;
    }
  }
</style>
