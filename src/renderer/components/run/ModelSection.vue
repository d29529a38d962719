<script setup lang="ts">
import { computed } from 'vue'
import { repeatCommand } from '../../../shared/analysis/command.ts'
import { settingsOf } from '../../../shared/analysis/settings.ts'
import { formatCount } from '../../../shared/format.ts'
import type { StoredRun } from '../../../shared/records.ts'
import { formatDate } from '../../lib/dates.ts'
import PageSection from '../ui/PageSection.vue'
import ModelText from './ModelText.vue'
import RepeatCommand from './RepeatCommand.vue'

const { run } = defineProps<{ run: StoredRun }>()
const facts = computed(() => [
  ...settingsOf(run).map(({ kind, name, value }) => [kind === 'option' ? `--${name}` : name, value]),
  ['computed on', `${run.versions.platform}, Node ${run.versions.node}, ${formatDate(run.createdAt)}`],
  ['effort', `${formatCount(run.effort)} in the paper’s measure`],
  ['counted work', `${formatCount(run.work.microSteps)} micro steps, ${formatCount(run.work.evaluations)} evaluations`],
  ['id', run.id],
])
</script>

<template>
  <PageSection title="Model and settings">
    <div class="pairs">
      <ModelText :text="run.modelText" />
      <div class="card stack">
        <dl class="facts">
          <template v-for="([name, value], i) in facts" :key="i">
            <dt>{{ name }}</dt>
            <dd>{{ value }}</dd>
          </template>
        </dl>
        <RepeatCommand :command="repeatCommand(run)" :model-name="run.modelName" :model-text="run.modelText" />
      </div>
    </div>
  </PageSection>
</template>
