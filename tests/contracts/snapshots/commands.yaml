# Written by `python -m tests.contracts`. tests/contracts/surface.py has the notation.
trmarket:
  in --version: bool
trmarket announce:
  in --coupling: bool
  in --json: bool
  in --key: str
  in --no-coupling: bool
  in --offer: str repeatable
  in --opens: required str repeatable
  in --tie-break: str
  in --url: str
  in argument 1: required str
trmarket audit:
  in --data-dir: Path
  in --export: Path
  in --heads: Path repeatable
  in --json: bool
trmarket backup:
  in --data-dir: Path
  in --json: bool
  in argument 1: required Path
trmarket bids: {}
trmarket bids delete:
  in --json: bool
  in --key: str
  in --participant: str
  in --reason: str
  in --url: str
  in argument 1: required str
  in argument 2: required str
trmarket bids list:
  in --json: bool
  in --key: str
  in --participant: str
  in --url: str
  in argument 1: required str
trmarket bids proof:
  in --json: bool
  in --key: str
  in --participant: str
  in --url: str
  in argument 1: required str
  in argument 2: required str
trmarket bids submit:
  in --dry-run: bool
  in --idempotency-key: str
  in --json: bool
  in --key: str
  in --participant: str
  in --reason: str
  in --url: str
  in argument 1: required str
  in argument 2: required Path
trmarket clear:
  in --bids: required Path
  in --explain: bool
  in --json: bool
  in --no-coupling: bool
  in --offers: required Path
  in --tie-break: '''pro-rata'' ''largest-remainder'' ''equal-share'''
  in --zone: str repeatable
trmarket clock:
  in --json: bool
  in --key: str
  in --url: str
  in argument 1: str
trmarket cmsc:
  in --json: bool
  in argument 1: required Path
trmarket demo:
  in --data-dir: Path
  in --exit: bool
  in --json: bool
  in --port: int
  in --prices: Path repeatable
  in --year: bool
  in argument 1: Path repeatable
trmarket deposit:
  in --idempotency-key: str
  in --json: bool
  in --key: str
  in --letter-from: str
  in --received-on: str
  in --reference: str
  in --return-excess: bool
  in --url: str
  in argument 1: required str
  in argument 2: required str
trmarket export:
  in --data-dir: Path
  in --json: bool
  in argument 1: required Path
trmarket limit:
  in --json: bool
  in --key: str
  in --own: str
  in --url: str
trmarket load:
  in --administered: bool
  in --again: bool
  in --json: bool
  in --key: str
  in --url: str
  in argument 1: required 'prices' 'flows' 'capability' 'outages'
  in argument 2: required Path repeatable
trmarket migrate:
  in --data-dir: Path
  in argument 1: '''bids'' ''clearing'' ''deposits'' ''settlement'''
trmarket operator-key:
  in --data-dir: Path
  in --json: bool
  in --label: str
trmarket outage:
  in --end: str
  in --idempotency-key: str
  in --json: bool
  in --key: str
  in --reason: str
  in --start: required str
  in --url: str
  in argument 1: required str
trmarket payment:
  in --idempotency-key: str
  in --json: bool
  in --key: str
  in --reference: str
  in --url: str
  in --value-date: str
  in argument 1: required str
  in argument 2: required str
  in argument 3: required str
trmarket payout:
  in --administered: Path repeatable
  in --day-ahead-failed: datetime repeatable
  in --holdings: required Path
  in --json: bool
  in --outages: Path
  in --prices: required Path repeatable
trmarket rebuild:
  in --data-dir: Path
  in --json: bool
  in argument 1: '''bids'' ''clearing'' ''deposits'' ''settlement'''
trmarket restore:
  in --data-dir: Path
  in --json: bool
  in argument 1: required Path
trmarket results:
  in --json: bool
  in --key: str
  in --participant: str
  in --url: str
  in argument 1: required str
trmarket schedule:
  in --json: bool
  in --opens: required str repeatable
  in argument 1: required str
trmarket serve:
  in --clock-start: str
  in --data-dir: Path
  in --host: str
  in --port: int
  in --sandbox: bool
  in argument 1: '''bids'' ''clearing'' ''deposits'' ''settlement'''
trmarket statements:
  in --json: bool
  in --key: str
  in --line: int
  in --month: str
  in --participant: str
  in --url: str
  in argument 1: str
trmarket tiebreak:
  in --capacity: required str
  in --json: bool
  in --limit: str repeatable
  in argument 1: required Path
trmarket verify:
  in --json: bool
  in --path: str
  in --public-key: required str repeatable
  in --root: str
  in argument 1: required Path
  in argument 2: required Path
