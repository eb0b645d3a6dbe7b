// The parts of the peers that the benchmarks use. The packages have no types of their own.

type Json = null | boolean | number | string | Json[] | { [key: string]: Json }

declare module 'traverse-json' {
  type Step = { done: true } | { done: false; value: [pointer: string, value: Json] }
  function traverseJson(doc: Json): () => Step
  export = traverseJson
}

declare module 'brisky-base' {
  namespace base {
    interface Base {
      [field: `k${number}`]: Base
      Constructor: new (set?: Json) => Base
      get(path: string): Base
      compute(): number
      serialize(): Json
    }
  }
  function base(set: Json): base.Base
  export = base
}

declare module 'tetrion' {
  export type Direction = 'left' | 'right' | 'down'
  export type Game = {
    over: boolean
    gravity: number
    steps: number
    piece: Json
    matrix: { size: [number, number]; pieces: Json[] }
  }
  export const game: {
    actions: {
      move(game: Game, direction: Direction): boolean
      update(game: Game): boolean
    }
  }
}
