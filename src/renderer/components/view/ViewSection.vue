<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue'
import { computed } from 'vue'
import type { ComparedRun } from '../../../shared/figures/comparison.ts'
import { momentFigures, portraitFigure } from '../../../shared/figures/periods.ts'
import { errorFigure, timelineFigures } from '../../../shared/figures/timeline.ts'
import { looksOf, problemsOf } from '../../../shared/view/looks.ts'
import { fitted, groupedStates, sceneOf, statesOf, type Range } from '../../../shared/view/view.ts'
import { completions } from '../../../solver/model/editor.ts'
import { useSights } from '../../composables/useSights.ts'
import { useSteadyFigures } from '../../composables/useSteadyFigures.ts'
import { useView } from '../../composables/useView.ts'
import { asOptions } from '../../lib/fields.ts'
import FigureChart from '../chart/FigureChart.vue'
import NoticeBox from '../ui/NoticeBox.vue'
import PageSection from '../ui/PageSection.vue'
import SelectField from '../ui/SelectField.vue'
import PeriodBar from './PeriodBar.vue'
import ShownChooser from './ShownChooser.vue'

/** At least one of the runs has an envelope. */
const { compared } = defineProps<{ title: string; compared: ComparedRun[] }>()
const { view, change } = useView()
const scene = computed(() => sceneOf(compared, view.value))
const looks = computed(() => looksOf(scene.value))
const { sights, busy, error, reload } = useSights(
  () => looks.value,
  () => compared.map(({ run }) => [run.levels.length, run.hasPartial]),
)

const timelines = useSteadyFigures(() => [...timelineFigures(scene.value, sights), errorFigure(scene.value, sights)])
const moments = useSteadyFigures(() => momentFigures(scene.value, sights))
const portraits = useSteadyFigures(() => [portraitFigure(scene.value, sights) ?? []].flat())

const modelText = computed(() => scene.value.runs[0].run.modelText)
const expressions = computed(() =>
  completions(modelText.value).flatMap(({ label, detail }) => (detail === 'expression' ? [label] : [])),
)
const states = computed(() => [...new Set(scene.value.runs.flatMap(({ model }) => statesOf(model)))])
const axes = computed(() =>
  asOptions([
    ...new Set([...(scene.value.portrait ?? []), ...scene.value.scalars, ...states.value, ...expressions.value]),
  ]),
)

const isZoomed = computed(() => scene.value.range.to - scene.value.range.from < scene.value.whole)
const zoom = (range: Range | null): void => change({ range: range ? fitted(range, scene.value.whole) : undefined })
const turn = (across: string, up: string): void => change({ across, up })
</script>

<template>
  <PageSection :title="title" :aria-busy="busy">
    <template #controls>
      <span v-if="busy" class="row small muted"><LoaderCircle class="spin" /> Marching periods</span>
      <ShownChooser
        :shown="scene.of"
        :names="[...groupedStates(states), ...expressions]"
        @change="change({ of: $event })"
      />
    </template>
    <NoticeBox v-if="error" tone="bad" role="alert">
      {{ error }}
      <template #actions><button type="button" class="button" @click="reload">Try again</button></template>
    </NoticeBox>
    <NoticeBox v-for="problem in problemsOf(scene, sights)" :key="problem" tone="warn" role="alert">{{
      problem
    }}</NoticeBox>
    <FigureChart
      v-for="(figure, i) in timelines"
      :key="figure.id"
      :figure="figure"
      :height="i === 0 ? 260 : i === timelines.length - 1 ? 160 : 190"
      :cursor="scene.at < scene.range.to ? scene.at : undefined"
      :steered="{ zoomed: isZoomed, zoom }"
      @choose="change({ at: $event })"
    >
      <span v-if="i === 0" class="small muted">Drag to zoom in. Click to choose a time.</span>
    </FigureChart>
    <PeriodBar v-if="scene.chosen !== null" :scene="scene" :chosen="scene.chosen" @change="change" />
    <div class="pairs">
      <FigureChart v-for="figure in moments" :key="figure.id" :figure="figure" />
      <FigureChart v-for="figure in portraits" :key="figure.id" :figure="figure">
        <SelectField
          :model-value="figure.x.label"
          label="Across"
          :options="axes"
          inline
          @update:model-value="turn($event!, figure.y.label)"
        />
        <SelectField
          :model-value="figure.y.label"
          label="Up"
          :options="axes"
          inline
          @update:model-value="turn(figure.x.label, $event!)"
        />
      </FigureChart>
      <slot />
    </div>
  </PageSection>
</template>
