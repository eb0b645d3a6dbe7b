// @ts-check
const base = require('brisky-base')
const { serve } = require('./serve')

/**
 * @typedef {import('./serve').Work} Work
 * @typedef {{work: keyof typeof WORKS, data: Json, count: number, change?: Json}} Job
 */

const DIGITS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => /** @type {const} */ (`k${n}`))
const KEYS = DIGITS.flatMap((a) => DIGITS.flatMap((b) => DIGITS.map((c) => [a, b, c])))
const TEXTS = KEYS.map((keys) => keys.join('.'))

/** @type {(job: Job) => Work} */
function build({ data, count }) {
  return () => {
    let built = base(data)
    for (let n = 1; n < count; n++) built = base(data)
    return () => built.serialize()
  }
}

/** @type {(job: Job) => Work} */
function instance({ data, count, change }) {
  const { Constructor } = base(data)
  return () => {
    /** @type {base.Base[]} */
    const all = new Array(count)
    for (let n = 0; n < count; n++) all[n] = new Constructor(change)
    return () => {
      const last = all[count - 1]
      let inherited = last
      while (inherited.k7) inherited = inherited.k7
      return [last.k5.k5.k5.compute(), inherited.compute()]
    }
  }
}

/**
 * @param {(instance: base.Base) => number} pass A thousand reads, summed.
 * @returns {(job: Job) => Work}
 */
function reads(pass) {
  return ({ data, count }) => {
    const instance = new (base(data).Constructor)()
    return () => {
      let sum = 0
      for (let n = 0; n < count; n++) sum += pass(instance)
      return () => sum
    }
  }
}

/** @type {Record<'build' | 'instance' | `read-${'keys' | 'text' | 'fixed'}`, (job: Job) => Work>} */
const WORKS = {
  build,
  instance,
  'read-keys': reads((instance) => {
    let sum = 0
    for (const keys of KEYS) sum += instance[keys[0]][keys[1]][keys[2]].compute()
    return sum
  }),
  'read-text': reads((instance) => {
    let sum = 0
    for (const text of TEXTS) sum += instance.get(text).compute()
    return sum
  }),
  'read-fixed': reads((instance) => {
    let sum = 0
    for (let n = 0; n < 1000; n++) sum += instance.k5.k5.k5.compute()
    return sum
  }),
}

serve((/** @type {Job} */ job) => WORKS[job.work](job))
