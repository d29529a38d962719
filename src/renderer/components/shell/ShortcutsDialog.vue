<script setup lang="ts">
import { inject } from 'vue'
import { MOD } from '../../lib/keys.ts'
import { STARTUP } from '../../lib/startup.ts'
import ModalDialog from '../ui/ModalDialog.vue'

const { about } = inject(STARTUP)!
const GROUPS: Record<string, [keys: string, meaning: string][]> = {
  Anywhere: [
    [`${MOD}+O`, 'Open a model'],
    [`${MOD}+S`, 'Save the model'],
    [`${MOD}+Shift+S`, 'Save it as another file'],
    ...(about.door === 'desktop' ? [[`${MOD}+1 … 5`, 'Go to a view'] as [string, string]] : []),
    ['F1', 'The language’s reference'],
    ['?', 'This list'],
  ],
  Editor: [
    [`${MOD}+Enter`, 'Solve'],
    [`${MOD}+Shift+Enter`, 'Solve and stay in the editor'],
    ['Ctrl+Space, Tab', 'Offer names, accept one'],
    ['F8', 'Next error'],
    [`${MOD}+F`, 'Find and replace'],
    [`${MOD}+/`, 'Comment lines out or in'],
  ],
  'Run table': [
    ['/', 'Search'],
    ['↑ ↓', 'Move between rows'],
    ['Shift+click', 'Select a range'],
    ['Delete', 'Move the selection to the bin'],
  ],
  Charts: [
    [`Drag, Ctrl+wheel, + −`, 'Zoom'],
    ['Shift+drag, arrows', 'Pan'],
    ['Double click, 0', 'Reset'],
  ],
}
</script>

<template>
  <ModalDialog title="Shortcuts" width="760px">
    <div class="groups">
      <section v-for="(keys, group) in GROUPS" :key="group" class="stack tight">
        <h3>{{ group }}</h3>
        <dl class="facts">
          <template v-for="[key, meaning] in keys" :key="key">
            <dt>
              <kbd>{{ key }}</kbd>
            </dt>
            <dd>{{ meaning }}</dd>
          </template>
        </dl>
      </section>
    </div>
    <p class="small muted">
      Twoscale {{ about.version }}. The archive is <code>{{ about.archive }}</code>.
    </p>
  </ModalDialog>
</template>

<style scoped>
.groups {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: var(--space-4);
}
.facts {
  grid-template-columns: 144px 1fr;
  column-gap: var(--space-2);
}
</style>
