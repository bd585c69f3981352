<script lang="ts">
  import { untrack } from 'svelte';
  import type { Session, Settings, Theme } from '../bridge/protocol';
  import Checkbox from '../controls/Checkbox.svelte';
  import Select from '../controls/Select.svelte';
  import Warning from '../controls/Warning.svelte';
  import { TEXT_REPORT_OPTIONS } from '../format/status';
  import MapSettings from '../map/MapSettings.svelte';
  import { Action } from '../state/action.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { session } from '../state/session.svelte';
  import { singleFlight } from '../state/single-flight';
  import AlarmSettings from './AlarmSettings.svelte';
  import ApplicationEditor from './ApplicationEditor.svelte';
  import Backup from './Backup.svelte';
  import Connection from './Connection.svelte';
  import Profiles from './Profiles.svelte';
  import QuickTextEditor from './QuickTextEditor.svelte';
  import ReceivingSettings from './ReceivingSettings.svelte';
  import Retention from './Retention.svelte';
  import Section from './Section.svelte';
  import Setting from './Setting.svelte';
  import SharedArchive from './SharedArchive.svelte';
  import Verify from './Verify.svelte';

  const THEMES: { value: Theme; label: string }[] = [
    { value: 'system', label: 'Follow the system' },
    { value: 'dark', label: 'Dark' },
    { value: 'light', label: 'Light' },
  ];

  let { current }: { current: Session } = $props();
  const desk = getDesk();
  const saving = new Action();

  // A copy, so that a second change builds on the first even before that has been saved.
  let settings = $state.raw(untrack(() => current.settings));
  const save = singleFlight(() =>
    saving.run(() => session.change({ command: 'save-settings', settings })),
  );

  function change(changes: Partial<Settings>) {
    settings = { ...settings, ...changes };
    void save();
  }
</script>

<div class="settings">
  <div class="page">
    <div>
      <h1>Settings</h1>
      <p class="caption">Changes are saved as you make them.</p>
    </div>
    {#if saving.problem}<div class="unsaved"><Warning message={saving.problem.message} /></div>{/if}

    <Section title="This desk">
      <Setting name="Theme">
        <Select
          label="Theme"
          options={THEMES}
          bind:value={() => settings.theme, (theme) => change({ theme })}
        />
      </Setting>
      <Setting
        name="Notifications"
        text="For what arrives while the desktop window is not in front. An alarm always notifies."
      >
        <Checkbox
          label="Show notifications"
          bind:checked={() => settings.notifications, (notifications) => change({ notifications })}
        />
      </Setting>
      <Setting
        name="Reports for texts"
        text="What a text asks its recipients for, unless you change it there."
      >
        <Select
          label="Reports for texts"
          options={TEXT_REPORT_OPTIONS}
          bind:value={() => settings.text_reports, (text_reports) => change({ text_reports })}
        />
      </Setting>
    </Section>

    <Section title="Emergencies"><AlarmSettings {settings} onchange={change} /></Section>

    <Section title="Receiving files">
      <ReceivingSettings
        policy={settings.receiving}
        onchange={(receiving) => change({ receiving })}
      />
    </Section>

    <Section title="History">
      <Retention
        days={settings.retention_days}
        onchange={(retention_days) => change({ retention_days })}
      />
      <SharedArchive
        url={settings.archive_url}
        onchange={(archive_url) => change({ archive_url })}
      />
      <Verify />
      <Backup />
    </Section>

    <Section title="Map"><MapSettings {settings} onchange={change} /></Section>

    <Section title="Quick texts">
      <QuickTextEditor
        texts={settings.quick_texts}
        onchange={(quick_texts) => change({ quick_texts })}
      />
    </Section>

    <Section title="Applications">
      <ApplicationEditor
        applications={settings.applications}
        onchange={(applications) => change({ applications })}
      />
    </Section>

    <Section title="Connection"><Connection {current} /></Section>

    {#if !current.fixed}
      <Section title="Profiles"><Profiles profiles={current.profiles} /></Section>
    {/if}

    <Section title="About">
      <Setting name="Data folder"><code>{desk.view.data_dir}</code></Setting>
      <Setting name="Version">MCData Console {current.version}</Setting>
    </Section>
  </div>
</div>

<style>
  .settings {
    flex: 1;
    overflow: auto;
    background: var(--canvas);
  }

  .page {
    display: grid;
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

  h1 {
    font-size: var(--text-xl);
  }
</style>
