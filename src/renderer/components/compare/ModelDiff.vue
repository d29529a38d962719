<script setup lang="ts">
import { computed, ref } from 'vue'
import { briefLabels } from '../../../shared/analysis/labels.ts'
import type { StoredRun } from '../../../shared/records.ts'
import { lineDiff } from '../../lib/line-diff.ts'
import PageSection from '../ui/PageSection.vue'
import SelectField from '../ui/SelectField.vue'

const { runs } = defineProps<{ runs: StoredRun[] }>()

const firstOther = runs.findIndex(({ modelHash }) => modelHash !== runs[0].modelHash)
const from = ref(0)
const to = ref(firstOther)
const options = computed(() => briefLabels(runs).map((label, value) => ({ value, label: `${value + 1}: ${label}` })))
const lines = computed(() => lineDiff(runs[from.value].modelText, runs[to.value].modelText))
const TAGS = { '+': 'ins', '−': 'del', '': 'span' }
</script>

<template>
  <PageSection title="Model texts">
    <template v-if="firstOther > 0" #controls>
      <SelectField v-model="from" label="From (−)" :options="options" inline />
      <SelectField v-model="to" label="To (+)" :options="options" inline />
    </template>
    <p v-if="firstOther < 0" class="card muted">All runs have the same model text.</p>
    <div v-else class="diff card code" role="group" aria-label="Changed lines" tabindex="0">
      <component :is="TAGS[sign]" v-for="({ sign, text }, i) in lines" :key="i" :data-sign="sign">{{ text }}</component>
    </div>
  </PageSection>
</template>

<style scoped>
.diff {
  max-height: 560px;
  padding-inline: 0;
  overflow: auto;
  line-height: 1.6;
}
.diff > * {
  display: flex;
  min-height: 1lh;
  text-decoration: none;
  white-space: pre-wrap;
}
.diff > ::before {
  flex: 0 0 var(--space-6);
  text-align: center;
  content: attr(data-sign);
}
ins {
  background: var(--good-soft);
}
del {
  background: var(--bad-soft);
}
</style>
