# The builtins that are short as filters. None may recurse but in a loop, since no guard runs here.
# Each starts a line with `def`, and can call only those above it.

# The compiler turns a call of this into $ENV. It is here to be listed and suggested.
def env: {};
def have_decnum: true;
def have_literal_numbers: true;

def select(test): if test then . else empty end;
def repeat(update): def again: update, again; again;
def recurse(next): def down: ., (next | down); down;
def recurse(next; test): recurse(next | select(test));
def while(test; update): def again: select(test) | ., (update | again); again;
def until(test; update): def again: if test then . else update | _step | again end; again;
def isempty(results): first((results | false), true);
def any(results; test): first((results | select(test) | true), false);
def all(results; test): first((results | select(test | not) | false), true);
def any(test): any(.[]; test);
def all(test): all(.[]; test);
def any: any(.);
def all: all(.);
def first: .[0];
def last: .[-1];
def nth(index): .[index];
def map_values(update): .[] |= update;
def with_entries(update): to_entries | map(update) | from_entries;

def values: select(type != "null");
def nulls: select(type == "null");
def booleans: select(type == "boolean");
def numbers: select(type == "number");
def strings: select(type == "string");
def arrays: select(type == "array");
def objects: select(type == "object");
def iterables: select(. >= []);
def scalars: select(. < []);

def isinfinite: type == "number" and fabs == infinite;
def isfinite: type == "number" and fabs != infinite;
def isnormal: isfinite and fabs >= 2.2250738585072014e-308;
def finites: select(isfinite);
def normals: select(isnormal);
def abs: if . < 0 then -. end;
def gamma: lgamma;
def lgamma_r: [lgamma, if tgamma < 0 then -1 else 1 end];
def nearbyint: rint;
def drem($x; $y): remainder($x; $y);
def nexttoward($x; $y): nextafter($x; $y);
def scalb($x; $power): pow(2; $power) * $x;
def logb: if . == 0 then -infinite elif isinfinite or isnan then fabs else _ilogb end;
def significand: if . == 0 or isinfinite or isnan then . else scalbln(.; -_ilogb) end;
def toboolean:
  if . == true or . == "true" then true
  elif . == false or . == "false" then false
  else _complain("cannot be parsed as a boolean") end;

def error($message): $message | error;
def halt_error: halt_error(5);
def debug: _say("[\"DEBUG:\",\(tojson)]\n");
def debug(messages): [messages | debug] as $said | .;
def stderr: _say(tostring);
def input: first(inputs, error("No more inputs"));

def range($end): range(0; $end; 1);
def range($start; $end): range($start; $end; 1);
def limit($count; f): if $count >= 0 then _limit($count; f) else error("limit doesn't support negative count") end;
def skip($count; f): if $count >= 0 then _skip($count; f) else error("skip doesn't support negative count") end;
def nth($index; f): if $index >= 0 then first(skip($index; f)) else error("nth doesn't support negative indices") end;
def add(f): [f] | add;

def del(places): delpaths([path(places)]);
def paths(test): path(.. | select(test)) | select(. != []);
def pick(places): [path(places) as $path | [$path, getpath($path)]] | reduce .[] as [$path, $value] (null; setpath($path; $value));
def truncate_stream(events): . as $depth | null | events | select((.[0] | length) > $depth) | .[0] |= .[$depth:];
def fromstream(events):
  foreach events as $event ([false];
    (if .[0] then null else .[1] end) as $value
    | if ($event | length) == 2
      then [$event[0] == [], ($value | setpath($event[0]; $event[1]))]
      else [($event[0] | length) == 1, $value] end;
    select(.[0])[1]);

def in(container): . as $key | container | has($key);
def inside(whole): . as $part | whole | contains($part);
def IN(candidates): . as $value | any(candidates; . == $value);
def IN(source; candidates): any(candidates as $one | source == $one; .);
def INDEX(rows; key): [rows | {key: (key | tostring), value: .}] | from_entries;
def INDEX(key): INDEX(.[]; key);
def JOIN($index; rows; key): rows | [., $index[key]];
def JOIN($index; rows; key; combine): JOIN($index; rows; key) | combine;
def JOIN($index; key): [JOIN($index; .[]; key)];

def index($part): indices($part)[0];
def rindex($part): indices($part)[-1];
def flatten: flatten(infinite);
def transpose: . as $rows | [range(map(length) | max // 0) as $column | $rows | map(.[$column])];
def combinations: reduce .[] as $choices ([[]]; map(. + ($choices[] | [.])))[];
def combinations($count): [_limit($count; repeat(.))] | combinations;

def trimstr($end): ltrimstr($end) | rtrimstr($end);
def todate: strftime("%Y-%m-%dT%H:%M:%SZ");
def todateiso8601: todate;
def fromdate: fromdateiso8601;

# A regex may come with its flags, as an array.
def _regex($given): if ($given | type) == "array" then $given else [$given] end;
def test($given): _regex($given) as [$regex, $flags] | test($regex; $flags);
def match(regex; flags): _matches(regex; flags)[];
def match($given): _regex($given) as [$regex, $flags] | match($regex; $flags);
def capture(regex; flags): match(regex; flags).captures | map(select(.name) | {key: .name, value: .string}) | from_entries;
def capture($given): _regex($given) as [$regex, $flags] | capture($regex; $flags);
def scan($regex; $flags): match($regex; "g" + $flags) | if .captures == [] then .string else .captures | map(.string) end;
def scan($regex): scan($regex; null);
def split($regex; $flags): _split($regex; $flags);
def splits($regex; $flags): split($regex; $flags)[];
def splits($regex): splits($regex; null);
def sub($regex; new): sub($regex; new; null);
def gsub($regex; new; $flags): sub($regex; new; "g" + $flags);
def gsub($regex; new): sub($regex; new; "g");

def _replace($old; $new): split($old) | join($new);
def _no_nul: _replace("\u0000"; "\\0");
def _row($format; quote):
  if type != "array" then _complain("cannot be \($format)-formatted, only array") end
  | map(if type == "string" then quote | _no_nul elif . >= [] then _complain("is not valid in a csv row") elif isnan then null end);
def @text: tostring;
def @json: tojson;
def @html: tostring | _replace("&"; "&amp;") | _replace("<"; "&lt;") | _replace(">"; "&gt;") | _replace("'"; "&apos;") | _replace("\""; "&quot;");
def @csv: _row("csv"; "\"\(_replace("\""; "\"\""))\"") | join(",");
def @tsv: _row("tsv"; _replace("\\"; "\\\\") | _replace("\t"; "\\t") | _replace("\n"; "\\n") | _replace("\r"; "\\r")) | join("\t");
def @sh:
  if type != "array" then [.] end
  | map(if type == "string" then "'\(_replace("'"; "'\\''") | _no_nul)'" elif . >= [] then _complain("can not be escaped for shell") else tojson end)
  | join(" ");
def format($name):
  if $name == "text" then @text elif $name == "json" then @json elif $name == "html" then @html
  elif $name == "uri" then @uri elif $name == "urid" then @urid elif $name == "sh" then @sh
  elif $name == "csv" then @csv elif $name == "tsv" then @tsv
  elif $name == "base64" then @base64 elif $name == "base64d" then @base64d
  else error("\($name) is not a valid format") end;
